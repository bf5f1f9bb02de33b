//! A survey as tables.

use super::Survey;
use crate::arith::{Enclosure, Interval};
use crate::report::{Cell, Outcome, Report, Table};

/// Longer lists of names are cut short.
const MOST_NAMES: usize = 24;

fn list(what: &str, names: &[String]) -> String {
    let rest = if names.len() > MOST_NAMES {
        format!(" and {} more", names.len() - MOST_NAMES)
    } else {
        String::new()
    };
    if names.is_empty() {
        rest
    } else {
        format!(" {what}: {}{rest}.", names[..names.len().min(MOST_NAMES)].join(", "))
    }
}

fn degrees(angle: &Enclosure) -> Cell {
    Enclosure::new(angle.interval() * 180.0 / Interval::PI, 7).ok().as_ref().into()
}

impl Survey {
    fn worst_cells(&self, key: &str) -> [Cell; 2] {
        let worst = self.worst.get(key);
        [worst.map(|worst| Cell::number(worst.element)).into(), worst.map(|worst| worst.near.as_str()).into()]
    }

    /// One row for each quantity, under its key in JSON.
    fn data(&self) -> Table {
        let mut data = Table::new(["quantity", "value", "element"]);
        data.row(["triangles".into(), Cell::number(self.triangles)]);
        data.row(["vertices".into(), Cell::number(self.vertices)]);
        data.row(["convex".into(), Cell::number(u8::from(self.convex))]);
        let sizes = [
            ("area", &self.area),
            ("h", &self.h),
            ("diameter", &self.diameter),
            ("min_angle", &self.min_angle),
            ("max_angle", &self.max_angle),
        ];
        for (key, value) in
            sizes.into_iter().chain(self.constants.iter().map(|(constant, value)| (constant.name(), value)))
        {
            let [element, _] = self.worst_cells(key);
            data.row([key.into(), value.into(), element]);
        }
        for (kind, estimate) in self.interpolation.iter().flat_map(|interpolation| &interpolation.estimates) {
            for (norm, bound, _) in estimate.norms() {
                data.row([format!("{}.{norm}", kind.key()).into(), bound.into()]);
            }
        }
        data
    }
}

impl Outcome for Survey {
    fn report(&self) -> Report {
        let mut report = Report::new(self.data());
        report.paragraph(format!(
            "{} triangles and {} vertices tile a domain that is {}, with an area in {}.{}{}",
            self.triangles,
            self.vertices,
            if self.convex { "convex" } else { "not proved convex" },
            self.area,
            list("Boundaries", &self.boundaries),
            list("Regions", &self.regions),
        ));
        let mut shapes = Table::new(["quantity", "enclosure", "element", "near"]);
        for (key, name, value) in [
            ("h", "largest middle edge h", (&self.h).into()),
            ("diameter", "longest edge", (&self.diameter).into()),
            ("min_angle", "smallest angle, in degrees", degrees(&self.min_angle)),
            ("max_angle", "largest angle, in degrees", degrees(&self.max_angle)),
        ] {
            shapes.row([name.into(), value].into_iter().chain(self.worst_cells(key)));
        }
        let mut constants = Table::new(["constant", "largest value", "element", "near", "inequality"]);
        for (constant, value) in &self.constants {
            let [element, near] = self.worst_cells(constant.name());
            constants.row([constant.symbol(), value.into(), element, near, constant.inequality()]);
        }
        report.table(shapes).table(constants);
        self.interpolation.iter().for_each(|interpolation| interpolation.add_to(&mut report));
        report
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn reached(&self) -> bool {
        self.reached
    }
}
