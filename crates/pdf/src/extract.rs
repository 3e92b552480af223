//! A hayro device that records upright glyphs and axis-aligned lines.

use crate::cmaps::resolve_cmap;
use hayro::hayro_interpret::font::{Glyph as FontGlyph, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, SoftMask, TransformExt, interpret,
};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, BezPath, PathEl, Point, Rect};
use panelsheet_datasheet::PageSize;
use panelsheet_datasheet::layout::{Glyph, MAX_PAGE_GLYPHS, MAX_PAGE_RULINGS, PageContent, Ruling};
use std::sync::Arc;

const UNITS_PER_EM: f64 = 1000.0;
/// The tangent of the largest angle that still counts as upright. Watermarks are steeper.
const MAX_SLOPE: f64 = 0.05;
/// In points.
const MAX_RULING_THICKNESS: f64 = 2.5;

pub fn create_settings() -> InterpreterSettings {
    InterpreterSettings {
        cmap_resolver: Arc::new(resolve_cmap),
        ..InterpreterSettings::default()
    }
}

/// Annotations are not interpreted: a reader's comment is not part of the specification.
pub fn extract_page<'a>(page: &Page<'a>, cache: &InterpreterCache<'a>) -> PageContent {
    let (width, height) = page.render_dimensions();
    let bounds = Rect::new(0.0, 0.0, width.into(), height.into());
    let transform = page.initial_transform(true).to_kurbo();
    let mut context = Context::new(transform, bounds, cache, page.xref(), create_settings());
    let content = PageContent {
        size: PageSize { width, height },
        glyphs: Vec::new(),
        horizontal_rulings: Vec::new(),
        vertical_rulings: Vec::new(),
    };
    let mut recorder = Recorder { content, bounds };
    interpret(
        page.typed_operations(),
        page.resources(),
        &mut context,
        &mut recorder,
    );
    recorder.content
}

struct Recorder {
    content: PageContent,
    bounds: Rect,
}

impl Recorder {
    fn record_line(&mut self, start: Point, end: Point) {
        let area = Rect::from_points(start, end);
        let (rulings, position, start, end) = if area.height() < 0.5 && area.width() > area.height()
        {
            (
                &mut self.content.horizontal_rulings,
                area.y0,
                area.x0,
                area.x1,
            )
        } else if area.width() < 0.5 {
            (
                &mut self.content.vertical_rulings,
                area.x0,
                area.y0,
                area.y1,
            )
        } else {
            return;
        };
        if rulings.len() < MAX_PAGE_RULINGS && end - start > 0.2 {
            rulings.push(Ruling {
                position: position as f32,
                start: start as f32,
                end: end as f32,
            });
        }
    }

    /// A filled shape is a ruling only if it is thin.
    fn record_filled_area(&mut self, area: Rect) {
        let center = area.center();
        if area.height() <= MAX_RULING_THICKNESS && area.width() > area.height() {
            self.record_line((area.x0, center.y).into(), (area.x1, center.y).into());
        } else if area.width() <= MAX_RULING_THICKNESS {
            self.record_line((center.x, area.y0).into(), (center.x, area.y1).into());
        }
    }

    fn record_glyph(&mut self, glyph: &FontGlyph, transform: Affine) {
        let [scale_x, shear_y, _, scale_y, x, baseline] = transform.as_coeffs();
        let is_upright = scale_x > 0.0 && shear_y.abs() <= MAX_SLOPE * scale_x;
        if !is_upright
            || !self.bounds.contains((x, baseline))
            || self.content.glyphs.len() > MAX_PAGE_GLYPHS
        {
            return;
        }
        let advance = match glyph {
            FontGlyph::Outline(outline) => outline.advance_width(),
            FontGlyph::Type3(type3) => type3.advance_width(),
        };
        let width = f64::from(advance.unwrap_or(500.0)) * scale_x;
        let size = scale_y.abs() * UNITS_PER_EM;
        let mut push = |character, index: usize, count: usize| {
            let width = width / count as f64;
            let x = x + width * index as f64;
            self.content.glyphs.push(Glyph {
                character,
                x: x as f32,
                baseline: baseline as f32,
                width: width as f32,
                size: size as f32,
            });
        };
        match glyph.as_unicode() {
            Some(BfString::Char(character)) => push(character, 0, 1),
            Some(BfString::String(text)) => {
                let count = text.chars().count();
                text.chars()
                    .enumerate()
                    .for_each(|(index, character)| push(character, index, count));
            }
            None => push(char::REPLACEMENT_CHARACTER, 0, 1),
        }
    }
}

impl<'a> Device<'a> for Recorder {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        for glyph in run.glyphs() {
            self.record_glyph(glyph, props.transform * glyph.transform());
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let is_filled = matches!(mode, DrawMode::Fill(_));
        for subpath in path
            .elements()
            .chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
        {
            let mut points = subpath
                .iter()
                .filter_map(PathEl::end_point)
                .map(|point| props.transform * point);
            let Some(first) = points.next() else { continue };
            if is_filled {
                self.record_filled_area(
                    points.fold(Rect::from_points(first, first), |area, point| {
                        area.union_pt(point)
                    }),
                );
                continue;
            }
            let mut previous = first;
            for point in
                points.chain(matches!(subpath.last(), Some(PathEl::ClosePath)).then_some(first))
            {
                self.record_line(previous, point);
                previous = point;
            }
        }
    }

    /// Some PDF printers draw each table border as a thin image.
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        self.record_filled_area(props.transform.transform_rect_bbox(pixels));
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn push_clip_rect(&mut self, _: &Rect) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(
        &mut self,
        _: f32,
        _: Option<SoftMask<'a>>,
        _: BlendMode,
        _: bool,
        _: bool,
    ) {
    }
    fn pop_transparency_group(&mut self) {}
}
