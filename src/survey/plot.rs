//! The mesh, coloured by a constant.

use super::Survey;
use super::check::Elements;
use crate::constants::{Constant, search};
use crate::poisson::picture::{MOST_TRIANGLES, fill};
use crate::report::svg::{Axis, Frame, Svg};
use crate::{Error, Result};

const WIDTH: f64 = 560.0;

pub(super) fn plot(survey: &Survey, elements: &dyn Elements, colour: Constant) -> Result<String> {
    let (Some(largest), Some(worst)) = (survey.constants.get(&colour), survey.worst.get(colour.name()))
    else {
        return Err(Error::input(format!(
            "{colour} cannot colour the mesh, as it is not among the constants"
        )));
    };
    let count = elements.len();
    let values = search::approx_constants(count, &|index| elements.shape(index), colour);
    let points = || (0..count).flat_map(|index| elements.outline(index));
    let [width, height] = [0, 1].map(|axis| {
        let (low, high) = points()
            .fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point[axis]), high.max(point[axis])));
        high - low
    });
    let frame =
        Frame { left: 14.0, top: 50.0, width: WIDTH, height: WIDTH * (height / width).clamp(0.3, 1.0) };
    let mut svg = Svg::new(WIDTH + 120.0, frame.height + 64.0, &format!("A mesh, coloured by {colour}"));
    let pixel = frame.fit(points());
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    // Differences below the accuracy of the values would only be noise.
    let span = [least, largest.lo(), largest.hi(), 0.9 * largest.lo()];
    let axis = Axis::spanning(colour.name(), span, least > 0.0 && largest.hi() > 30.0 * least, 0.0);
    let outline = |index| elements.outline(index).into_iter().map(pixel).collect::<Vec<_>>();
    let (mut shapes, mut shades) = (Vec::new(), Vec::new());
    for (index, &value) in values.iter().enumerate() {
        let around = outline(index);
        shapes.extend(around[1..].windows(2).map(|pair| [around[0], pair[0], pair[1]]));
        shades.resize(shapes.len(), axis.fraction(value));
    }
    fill(&mut svg, &shapes, shades.into_iter());
    if shapes.len() <= MOST_TRIANGLES {
        let line = (25.0 / (count as f64).sqrt()).min(0.8);
        svg.paths(
            (0..count).map(outline),
            true,
            &format!("fill=\"none\" stroke=\"white\" stroke-width=\"{line:.2}\""),
        );
    }
    svg.polygon(outline(worst.index), "fill=\"none\" stroke=\"#d7191c\" stroke-width=\"2\"");
    svg.circle(
        pixel(elements.centre(worst.index)),
        5.0,
        "fill=\"none\" stroke=\"#d7191c\" stroke-width=\"1.5\"",
    );
    let title =
        format!("{count} elements; the largest {colour} is in {largest}, at element {}", worst.element);
    svg.label([frame.at(0.5, 1.0)[0], 24.0], "middle", &title, "font-size=\"14\"");
    svg.colour_bar(Frame { left: frame.left + WIDTH + 16.0, width: 14.0, ..frame }, &axis);
    Ok(svg.finish())
}
