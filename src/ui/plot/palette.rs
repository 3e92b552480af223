//! The theme's colours, for drawing on a canvas.

use leptos::prelude::window;
use plotters::style::{IntoFont, RGBColor, TextStyle};

#[derive(Clone, Copy)]
pub struct Palette {
    pub surface: RGBColor,
    pub ink: RGBColor,
    pub muted: RGBColor,
    pub line: RGBColor,
    pub accent: RGBColor,
    pub ok: RGBColor,
    pub warning: RGBColor,
    pub error: RGBColor,
    /// `--series-1` to `--series-6`.
    pub series: [RGBColor; 6],
    pub red: RGBColor,
    pub green: RGBColor,
    pub blue: RGBColor,
}

impl Palette {
    pub fn of(canvas: &web_sys::HtmlCanvasElement) -> Self {
        let style = window().get_computed_style(canvas).ok().flatten();
        let context = super::surface::context(canvas);
        // A vendor's colour may be written in any CSS form; a canvas reads it back as #rrggbb.
        let read = |name: &str| {
            let context = context.as_ref()?;
            context.set_fill_style_str(
                &style
                    .as_ref()?
                    .get_property_value(&format!("--{name}"))
                    .ok()?,
            );
            let written = panelsheet_host::field(context, "fillStyle").as_string()?;
            let [_, red, green, blue] = u32::from_str_radix(written.strip_prefix('#')?, 16)
                .ok()?
                .to_be_bytes();
            Some(RGBColor(red, green, blue))
        };
        let colour = |name: &str| read(name).unwrap_or(RGBColor(128, 128, 128));
        Self {
            surface: colour("surface"),
            ink: colour("ink"),
            muted: colour("muted"),
            line: colour("line"),
            accent: colour("accent"),
            ok: colour("ok"),
            warning: colour("warning"),
            error: colour("error"),
            series: std::array::from_fn(|at| colour(&format!("series-{}", at + 1))),
            red: colour("red"),
            green: colour("green"),
            blue: colour("blue"),
        }
    }

    /// The style of axis labels and annotations.
    pub fn text(&self) -> TextStyle<'static> {
        ("system-ui, sans-serif", 12).into_font().color(&self.muted)
    }
}
