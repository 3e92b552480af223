//! Builds drawings as markup, which is far smaller in wasm than a tree of views.
//!
//! Every drawing is 360 units wide, so that its text stays legible on a phone.

use panelsheet_base::text::escape;

pub const WIDTH: f64 = 360.0;

pub type Point = (f64, f64);

pub struct Svg(String);

impl Svg {
    /// Screen readers speak `description` in place of the drawing.
    pub fn new(height: f64, description: &str) -> Self {
        let label = escape(description);
        Self(format!(
            r#"<svg class="figures-svg" viewBox="0 0 {WIDTH} {height:.1}" role="img" aria-label="{label}">"#
        ))
    }

    pub fn path(&mut self, class: &str, data: &str) -> &mut Self {
        self.0 += &format!(r#"<path class="{class}" d="{data}"/>"#);
        self
    }

    /// A closed shape through these corners.
    pub fn polygon(&mut self, class: &str, corners: &[Point]) -> &mut Self {
        self.path(class, &polygon_data(corners))
    }

    pub fn rect(&mut self, class: &str, (x, y): Point, (width, height): Point) -> &mut Self {
        self.path(
            class,
            &format!("M{x:.1} {y:.1}h{width:.1}v{height:.1}H{x:.1}z"),
        )
    }

    pub fn series(&mut self, index: usize, data: &str) -> &mut Self {
        self.0 += &series(index, data);
        self
    }

    pub fn dot(&mut self, class: &str, (x, y): Point, radius: f64) -> &mut Self {
        self.0 += &format!(r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#);
        self
    }

    /// Centred, unless the class is `start` or `end`. One `_{…}` becomes a subscript.
    pub fn text(&mut self, class: &str, (x, y): Point, text: &str) -> &mut Self {
        let mut text = escape(text);
        if let Some((before, rest)) = text.split_once("_{")
            && let Some((lowered, after)) = rest.split_once('}')
        {
            text = format!(
                r#"{before}<tspan class="sub" dy="3">{lowered}</tspan><tspan dy="-3">{after}</tspan>"#
            );
        }
        self.0 += &format!(r#"<text class="{class}" x="{x:.1}" y="{y:.1}">{text}</text>"#);
        self
    }

    /// Text that runs from the bottom to the top.
    pub fn upright(&mut self, (x, y): Point, text: &str) -> &mut Self {
        self.0 += r#"<g transform="rotate(-90)">"#;
        self.text("", (-y, x), text).end()
    }

    /// What follows, up to [`Self::end`], lights up together with a table row.
    pub fn row(&mut self, anchor: &str) -> &mut Self {
        self.0 += &format!(r#"<g data-row="{}">"#, escape(anchor));
        self
    }

    pub fn end(&mut self) -> &mut Self {
        self.0 += "</g>";
        self
    }

    /// A horizontal dimension with its label above.
    pub fn across(&mut self, anchor: &str, (from, to): Point, y: f64, label: &str) -> &mut Self {
        self.row(anchor)
            .rect("reach", (from, y - 18.0), (to - from, 22.0))
            .path(
                "dimension",
                &format!("M{from:.1} {y:.1}v-4v8v-4H{to:.1}v-4v8"),
            )
            .text("", (from.midpoint(to), y - 7.0), label)
            .end()
    }

    /// A vertical dimension with its label to the left.
    pub fn down(&mut self, anchor: &str, x: f64, (from, to): Point, label: &str) -> &mut Self {
        self.row(anchor)
            .rect("reach", (x - 18.0, from), (22.0, to - from))
            .path(
                "dimension",
                &format!("M{x:.1} {from:.1}h-4h8h-4V{to:.1}h-4h8"),
            )
            .upright((x - 6.0, from.midpoint(to)), label)
            .end()
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>"
    }
}

pub fn polygon_data(corners: &[Point]) -> String {
    let corners: Vec<_> = corners
        .iter()
        .map(|(x, y)| format!("{x:.1} {y:.1}"))
        .collect();
    format!("M{}z", corners.join(" "))
}

/// The dash length of each panel of a comparison, so that they differ in more than colour.
const DASHES: [u32; 5] = [0, 12, 6, 2, 22];

/// The line of one panel of a comparison.
fn series(index: usize, data: &str) -> String {
    let dash = DASHES[index % DASHES.len()];
    let pattern = if dash == 0 {
        "none".to_owned()
    } else {
        format!("{dash} 4")
    };
    format!(
        r#"<path class="figures-series figures-series-{index}" stroke-dasharray="{pattern}" d="{data}"/>"#
    )
}

/// A sample of that line, for a legend.
pub fn key(index: usize) -> String {
    format!(
        r#"<svg class="figures-key" viewBox="0 0 30 8" aria-hidden="true">{}</svg>"#,
        series(index, "M0 4H30")
    )
}
