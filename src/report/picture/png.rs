//! A canvas of pixels, with text in a built-in Latin font, saved as a PNG.

use std::io::{self, Write};

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, RasterizedChar, get_raster};

use super::{Anchor, CHARACTER, Canvas, Font, PAPER, Paint, Shapes};
use crate::layout::{Bounds, Point};
use crate::report::palette::Rgb;
use crate::report::text::printable;

pub(in crate::report) struct Png {
    width: usize,
    pixels: Vec<Rgb>,
}

impl Png {
    pub(in crate::report) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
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

    /// Paints the pixels of an `area`, each by how far its middle is `inside` a shape.
    fn shade(&mut self, area: Bounds, paint: Paint, inside: impl Fn(Point) -> f64) {
        let height = self.pixels.len() / self.width;
        for y in area.low.y as usize..(area.high.y.ceil() as usize).min(height) {
            for x in area.low.x as usize..(area.high.x.ceil() as usize).min(self.width) {
                let cover = (inside(Point::new(x as f64 + 0.5, y as f64 + 0.5)) + 0.5).min(1.0);
                if cover > 0.0 {
                    self.blend((x, y), paint.colour, (255.0 * cover * paint.opacity) as u8);
                }
            }
        }
    }

    /// A long line is painted row by row, or else most of the pixels tried would be far from it.
    fn segment(&mut self, ends: [Point; 2], radius: f64, paint: Paint) {
        let area = Bounds::around(ends).grown(radius + 0.5);
        let height = self.pixels.len() / self.width;
        for y in area.low.y as usize..(area.high.y.ceil() as usize).min(height) {
            let row = Bounds {
                low: Point::new(area.low.x, y as f64),
                high: Point::new(area.high.x, y as f64 + 1.0),
            };
            if let Some(near) = row.grown(radius).clip(ends) {
                let Bounds { low, high } = Bounds::around(near).grown(radius + 0.5);
                let part = Bounds {
                    low: Point::new(low.x, row.low.y),
                    high: Point::new(high.x, row.high.y),
                };
                self.shade(part, paint, |at| radius - at.distance_to(ends));
            }
        }
    }
}

fn glyph(character: char, font: Font) -> Option<RasterizedChar> {
    let height = match font {
        Font::Small => RasterHeight::Size16,
        Font::Medium => RasterHeight::Size24,
        Font::Large => RasterHeight::Size32,
    };
    get_raster(character, FontWeight::Regular, height)
}

/// The pixels from one character to the next.
fn advance(font: Font) -> usize {
    match font {
        Font::Small => CHARACTER,
        Font::Medium => 11,
        Font::Large => 15,
    }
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

    fn text(&mut self, at: (usize, usize), anchor: Anchor, colour: Rgb, text: &str) {
        self.text_in(Font::Small, at, anchor, colour, text);
    }

    fn can_show(text: &str) -> bool {
        text.chars().all(|character| glyph(character, Font::Small).is_some())
    }
}

impl Shapes for Png {
    fn disc(&mut self, centre: Point, radius: f64, paint: Paint) {
        let area = Bounds::around([centre]).grown(radius + 0.5);
        self.shade(area, paint, |at| radius - (at - centre).length());
    }

    fn line(&mut self, path: &[Point], width: f64, paint: Paint) {
        path.windows(2).for_each(|two| self.segment([two[0], two[1]], width / 2.0, paint));
    }

    fn polygon(&mut self, corners: &[Point], paint: Paint) {
        let middle = corners.iter().fold(Point::default(), |sum, &corner| sum + corner)
            * (corners.len() as f64).recip();
        let side = |(&start, &end): (&Point, &Point)| {
            let normal = (end - start).perpendicular().direction();
            (start, normal * normal.dot(middle - start).signum())
        };
        let sides: Vec<_> = corners.iter().zip(corners.iter().cycle().skip(1)).map(side).collect();
        let inside = |at: Point| {
            let depths = sides.iter().map(|&(start, inward)| inward.dot(at - start));
            depths.fold(f64::INFINITY, f64::min)
        };
        self.shade(Bounds::around(corners.iter().copied()).grown(0.5), paint, inside);
    }

    fn text_in(
        &mut self,
        font: Font,
        (x, y): (usize, usize),
        anchor: Anchor,
        colour: Rgb,
        text: &str,
    ) {
        let shown = |character| glyph(character, font).or_else(|| glyph('?', font));
        let glyphs: Vec<_> = printable(text).chars().filter_map(shown).collect();
        let length = glyphs.len() * advance(font);
        let half = font.height() / 2;
        let place = |along: usize, across: usize| match anchor {
            Anchor::Start => (x + along, y + across - half),
            Anchor::Middle => ((x + along).saturating_sub(length / 2), y + across - half),
            Anchor::End => ((x + along).saturating_sub(length), y + across - half),
            Anchor::Top => (x + across - half, y + length - along),
        };
        for (index, glyph) in glyphs.iter().enumerate() {
            for (across, row) in glyph.rows().enumerate() {
                for (along, &cover) in row.iter().enumerate() {
                    self.blend(place(index * advance(font) + along, across), colour, cover);
                }
            }
        }
    }

    fn width_in(font: Font, text: &str) -> usize {
        text.chars().count() * advance(font)
    }

    fn in_pixels(&mut self, draw: impl FnOnce(&mut Png)) {
        draw(self);
    }
}
