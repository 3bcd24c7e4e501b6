//! The priority queue of both orderings: its keys are small integers that change often.

/// Nodes in doubly linked lists, with one list for each key. Among equal keys the newest comes out first.
pub(super) struct Buckets {
    first: Vec<u32>,
    links: Vec<Link>,
    lowest: usize,
}

#[derive(Clone, Copy)]
struct Link {
    key: u32,
    previous: u32,
    next: u32,
}

/// Stands for no node, and for the key of a node that is not queued.
const NONE: u32 = u32::MAX;

impl Buckets {
    /// An empty queue for nodes below `nodes` and keys up to `highest_key`.
    pub(super) fn new(nodes: usize, highest_key: usize) -> Self {
        let absent = Link { key: NONE, previous: NONE, next: NONE };
        Self { first: vec![NONE; highest_key + 1], links: vec![absent; nodes], lowest: 0 }
    }

    /// Queues a node, or moves it if it is queued.
    pub(super) fn set(&mut self, node: u32, key: usize) {
        self.remove(node);
        let next = std::mem::replace(&mut self.first[key], node);
        if next != NONE {
            self.links[next as usize].previous = node;
        }
        self.links[node as usize] = Link { key: key as u32, previous: NONE, next };
        self.lowest = self.lowest.min(key);
    }

    pub(super) fn remove(&mut self, node: u32) {
        let Link { key, previous, next } = self.links[node as usize];
        if key == NONE {
            return;
        }
        match previous {
            NONE => self.first[key as usize] = next,
            _ => self.links[previous as usize].next = next,
        }
        if next != NONE {
            self.links[next as usize].previous = previous;
        }
        self.links[node as usize].key = NONE;
    }

    /// Takes out a node of the lowest key.
    pub(super) fn pop(&mut self) -> Option<u32> {
        self.lowest += self.first[self.lowest..].iter().position(|&node| node != NONE)?;
        let node = self.first[self.lowest];
        self.remove(node);
        Some(node)
    }
}
