//! A canvas of pixels, with text in a built-in Latin font, saved as a PNG.

use std::io::{self, Write};

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, RasterizedChar, get_raster};

use super::{Anchor, CHARACTER, Canvas, LINE, PAPER};
use crate::report::palette::Rgb;
use crate::report::text::printable;

pub(super) struct Png {
    width: usize,
    pixels: Vec<Rgb>,
}

impl Png {
    pub(super) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        // Encoded in memory, since the encoder would hide the kind of an I/O error.
        let (mut file, height) = (Vec::new(), self.pixels.len() / self.width);
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        out.write_all(&file)
    }

    /// Lays `colour` over a pixel with a `cover` of 0 to 255. Off the canvas it does nothing.
    fn blend(&mut self, (x, y): (usize, usize), colour: Rgb, cover: u8) {
        if x < self.width
            && let Some(pixel) = self.pixels.get_mut(y * self.width + x)
        {
            let cover = u32::from(cover);
            for (old, new) in pixel.iter_mut().zip(colour) {
                *old = ((u32::from(*old) * (255 - cover) + u32::from(new) * cover) / 255) as u8;
            }
        }
    }
}

fn glyph(character: char) -> Option<RasterizedChar> {
    get_raster(character, FontWeight::Regular, RasterHeight::Size16)
}

impl Canvas for Png {
    fn new((width, height): (usize, usize)) -> Self {
        Self { width, pixels: vec![PAPER; width * height] }
    }

    fn fill(&mut self, (x, y): (usize, usize), (width, height): (usize, usize), colour: Rgb) {
        for row in self.pixels.chunks_mut(self.width).skip(y).take(height) {
            row[x..x + width].fill(colour);
        }
    }

    fn text(&mut self, (x, y): (usize, usize), anchor: Anchor, colour: Rgb, text: &str) {
        let glyphs: Vec<_> =
            printable(text).chars().filter_map(|it| glyph(it).or_else(|| glyph('?'))).collect();
        let length = glyphs.len() * CHARACTER;
        let place = |along: usize, across: usize| match anchor {
            Anchor::Start => (x + along, y + across - LINE / 2),
            Anchor::Middle => ((x + along).saturating_sub(length / 2), y + across - LINE / 2),
            Anchor::End => ((x + along).saturating_sub(length), y + across - LINE / 2),
            Anchor::Top => (x + across - LINE / 2, y + length - along),
        };
        for (index, glyph) in glyphs.iter().enumerate() {
            for (across, row) in glyph.rows().enumerate() {
                for (along, &cover) in row.iter().enumerate() {
                    self.blend(place(index * CHARACTER + along, across), colour, cover);
                }
            }
        }
    }

    fn can_show(text: &str) -> bool {
        text.chars().all(|character| glyph(character).is_some())
    }
}
