//! The covering, in the plane of the apex above a base of length one.

use super::Supremum;
use crate::report::svg::{Axis, Frame, Svg, colour};

impl Supremum {
    /// An SVG picture of the cells and their bounds, with the worst shape marked.
    pub fn plot(&self) -> String {
        let title = self.title();
        let mut svg = Svg::new(760.0, 640.0, &title);
        let frame = Frame { left: 76.0, top: 66.0, width: 580.0, height: 580.0 * 0.92 / 1.04 };
        let x = Axis::spanning(
            "the longest edge; each point above it is the apex O of one shape",
            [-0.02, 1.02],
            false,
            0.0,
        );
        let y = Axis::spanning("height", [-0.02, 0.9], false, 0.0);
        let pixel = svg.axes(frame, &x, &y);
        let scale = Axis::spanning("bound", self.cells.iter().map(|(_, bound)| *bound), false, 0.0);
        for (cell, bound) in &self.cells {
            let corners =
                [[-cell.left.lo(), cell.height.lo()], [-cell.left.hi(), cell.height.hi()]].map(pixel);
            let style =
                format!("fill=\"{}\" stroke=\"white\" stroke-width=\"0.3\"", colour(scale.fraction(*bound)));
            svg.rectangle(corners[0], corners[1], &style);
        }
        let arc = (0..=60)
            .map(|degrees| f64::from(degrees).to_radians())
            .map(|turn| [1.0 - turn.cos(), turn.sin()]);
        svg.polygon(
            arc.chain([[0.5, 0.0]]).map(pixel),
            "fill=\"none\" stroke=\"black\" stroke-dasharray=\"4 3\"",
        );
        svg.label([frame.left, 24.0], "start", &title, "font-size=\"14\"");
        let (Some(supremum), Some(near)) = (&self.supremum, &self.near) else {
            svg.label([frame.left, 46.0], "start", "is infinite, since the largest angle may approach π", "");
            return svg.finish();
        };
        let (alpha, (sine, cosine)) = (near.alpha.hi(), near.theta.hi().sin_cos());
        let apex = [alpha - cosine, sine].map(|x| alpha * x / (1.0 + alpha * (alpha - 2.0 * cosine)));
        svg.polygon(
            [[0.0, 0.0], [1.0, 0.0], apex].map(pixel),
            "fill=\"none\" stroke=\"#d55e00\" stroke-width=\"2\"",
        );
        svg.circle(pixel(apex), 6.0, "fill=\"none\" stroke=\"#d55e00\" stroke-width=\"2\"");
        let member = &self.witness.member;
        let caption =
            format!("{supremum}; the marked triangle has α = {}, θ = {}", member.alpha, member.theta);
        svg.label([frame.left, 46.0], "start", &caption, "");
        svg.colour_bar(Frame { left: frame.left + frame.width + 16.0, width: 14.0, ..frame }, &scale);
        svg.finish()
    }
}
