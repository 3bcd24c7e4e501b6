//! The bounds that keep a damaged or hostile file from taking all memory or time.

/// The bytes of a file, before or after unpacking. This also keeps node numbers within 32 bits.
pub(super) const FILE_BYTES: u64 = 4 << 30;

/// Anything may unpack to this many bytes.
const FREELY_UNPACKED_BYTES: u64 = 256 << 20;

/// Past [`FREELY_UNPACKED_BYTES`], how many times its packed size something may grow.
/// Edge lists reach about 5, and XML about 40.
const UNPACKED_RATIO: u64 = 100;

/// Archives and compression, one inside another.
pub(super) const CONTAINER_DEPTH: usize = 4;

/// XML elements, GML lists or DOT subgraphs, one inside another.
pub(super) const NESTING: usize = 100;

/// The bytes of an id or a label.
pub(super) const NAME_BYTES: usize = 64 << 10;

/// The fields of a row. A square matrix this wide would be past [`FILE_BYTES`].
pub(super) const COLUMNS: usize = 100_000;

/// The arcs that DOT's `{a b} -> {c d}` may stand for, beyond one for each byte of the file.
pub(super) const IMPLIED_ARCS: usize = 10_000_000;

/// The most that `packed` bytes may unpack to.
pub(super) fn unpacked_bytes(packed: u64) -> u64 {
    packed.saturating_mul(UNPACKED_RATIO).clamp(FREELY_UNPACKED_BYTES, FILE_BYTES)
}

/// The most bytes that the nodes' attributes may take once `read` bytes of a file are read. Only
/// defaults can come near it, since they are written once and stored again for every node.
pub(super) fn attribute_bytes(read: usize) -> usize {
    read.saturating_mul(16).saturating_add(64 << 20)
}
