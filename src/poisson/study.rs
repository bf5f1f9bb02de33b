//! Errors, bounds and rates over a sequence of meshes.

use serde::Serialize;

use super::bounds::{Bounds, Errors, MethodBounds, Methods};
use super::driver::Step;
use crate::Enclosure;
use crate::report::svg::{Chart, Curve};
use crate::report::{Cell, Table};

/// The bounds on one mesh of a sequence.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// The size of the mesh.
    pub triangles: usize,
    /// The largest middle edge, roughly.
    pub h: f64,
    /// ∫ k|∇u|² of the true solution.
    pub energy: Enclosure,
    /// The errors on this mesh.
    pub methods: Methods,
    /// For each method and quantity, the order in triangles^(−1/2) since the last mesh.
    rates: serde_json::Map<String, serde_json::Value>,
}

/// A number that a study follows.
struct Quantity {
    key: &'static str,
    name: &'static str,
    is_l2: bool,
    of: fn(&MethodBounds) -> Option<Value>,
}

enum Value {
    Proved(Enclosure),
    Measured(f64),
}

const QUANTITIES: [Quantity; 6] = [
    Quantity {
        key: "exact_energy_error",
        name: "error",
        is_l2: false,
        of: |m| Some(Value::Measured(m.exact?.energy_error)),
    },
    Quantity {
        key: "energy_error",
        name: "bound",
        is_l2: false,
        of: |m| Some(Value::Proved(m.energy_error.clone())),
    },
    Quantity {
        key: "a_priori_energy_error",
        name: "a priori",
        is_l2: false,
        of: |m| Some(Value::Proved(m.a_priori.clone()?.energy_error)),
    },
    Quantity {
        key: "exact_l2_error",
        name: "error",
        is_l2: true,
        of: |m| Some(Value::Measured(m.exact?.l2_error)),
    },
    Quantity { key: "l2_error", name: "bound", is_l2: true, of: |m| m.l2_error.clone().map(Value::Proved) },
    Quantity {
        key: "a_priori_l2_error",
        name: "a priori",
        is_l2: true,
        of: |m| m.a_priori.clone()?.l2_error.map(Value::Proved),
    },
];

impl Value {
    fn top(&self) -> f64 {
        match self {
            Self::Proved(enclosure) => enclosure.hi(),
            Self::Measured(value) => *value,
        }
    }

    fn short(&self) -> Cell {
        match self {
            Self::Proved(enclosure) => Cell::number(enclosure.shorten(4).hi_decimal()),
            Self::Measured(value) => Cell::number(format!("{value:.3e}")),
        }
    }
}

impl Row {
    pub(super) fn new(step: &Step, last: Option<&Self>) -> Self {
        let bounds = &step.bounds;
        let mut row = Self {
            triangles: bounds.triangles,
            h: step.h,
            energy: bounds.energy.clone(),
            methods: bounds.methods.clone(),
            rates: Default::default(),
        };
        for (method, _) in bounds.methods.iter().filter(|_| last.is_some()) {
            let rate = |quantity: &Quantity| {
                let gain = last?.value(method, quantity)?.top() / row.value(method, quantity)?.top();
                let rate = 2.0 * gain.ln() / (row.triangles as f64 / last?.triangles as f64).ln();
                rate.is_finite().then(|| (quantity.key, (rate * 1e3).round() / 1e3))
            };
            let rates = QUANTITIES.iter().filter_map(rate).collect();
            row.rates.insert(method.into(), rates);
        }
        row
    }

    fn value(&self, method: &str, quantity: &Quantity) -> Option<Value> {
        (quantity.of)(self.methods.iter().find(|entry| entry.0 == method)?.1)
    }

    fn rate(&self, method: &str, quantity: &Quantity) -> Cell {
        let rate = self.rates.get(method).and_then(|rates| rates[quantity.key].as_f64());
        rate.map(|rate| Cell::number(format!("{rate:.2}"))).into()
    }

    fn start(&self) -> [Cell; 2] {
        [Cell::number(self.triangles), Cell::number(format!("{:.3e}", self.h))]
    }
}

fn present(rows: &[Row], method: &str, is_l2: bool) -> Vec<&'static Quantity> {
    QUANTITIES
        .iter()
        .filter(|quantity| {
            quantity.is_l2 == is_l2 && rows.iter().any(|row| row.value(method, quantity).is_some())
        })
        .collect()
}

fn methods(rows: &[Row]) -> impl Iterator<Item = &'static str> {
    rows.iter().take(1).flat_map(|row| row.methods.iter().map(|entry| entry.0))
}

fn norm_name(is_l2: bool) -> &'static str {
    if is_l2 { "L² error" } else { "energy error" }
}

/// A titled table for each method and norm.
pub(super) fn tables(rows: &[Row]) -> Vec<(String, Table)> {
    let table = |(method, is_l2): (&str, bool)| {
        let quantities = present(rows, method, is_l2);
        let mut table = Table::new(
            ["triangles", "h"]
                .into_iter()
                .chain(quantities.iter().flat_map(|quantity| [quantity.name, "rate"])),
        );
        for row in rows {
            let cells = |quantity: &&Quantity| {
                [row.value(method, quantity).map(|value| value.short()).into(), row.rate(method, quantity)]
            };
            table.row(row.start().into_iter().chain(quantities.iter().flat_map(cells)));
        }
        (!quantities.is_empty()).then(|| (format!("{method}: {}", norm_name(is_l2)), table))
    };
    methods(rows).flat_map(|method| [(method, false), (method, true)]).filter_map(table).collect()
}

/// One line for each mesh and method, and on the `last` mesh for the enriched solution and the centre.
pub(super) fn data(rows: &[Row], last: &Bounds, with_rates: bool) -> Table {
    let quantities: Vec<_> = QUANTITIES
        .iter()
        .filter(|quantity| {
            methods(rows).any(|method| rows.iter().any(|row| row.value(method, quantity).is_some()))
        })
        .collect();
    let width = 1 + usize::from(with_rates);
    let names = quantities.iter().flat_map(|quantity| {
        [quantity.key.to_owned(), format!("{}_rate", quantity.key)].into_iter().take(width)
    });
    let mut table = Table::new(
        ["method", "triangles", "unknowns", "energy"]
            .map(String::from)
            .into_iter()
            .chain(names)
            .chain(with_rates.then(|| "h".into()))
            .chain(last.shift.as_ref().map(|_| "shift".into())),
    );
    let mut line = |row: &Row, method: &str, unknowns: Cell, bounds: &MethodBounds| {
        let cells = |quantity: &&Quantity| {
            let cell = (quantity.of)(bounds).map(|value| match value {
                Value::Proved(enclosure) => Cell::Range(enclosure),
                Value::Measured(value) => Cell::number(format!("{value:e}")),
            });
            [cell.into(), row.rate(method, quantity)].into_iter().take(width)
        };
        let start = [method.into(), Cell::number(row.triangles), unknowns, (&row.energy).into()];
        let end =
            with_rates.then(|| Cell::number(row.h)).into_iter().chain(last.shift.as_ref().map(Cell::from));
        table.row(start.into_iter().chain(quantities.iter().flat_map(cells)).chain(end));
    };
    for row in rows {
        row.methods
            .iter()
            .for_each(|(method, bounds)| line(row, method, Cell::number(bounds.unknowns), bounds));
    }
    for (name, errors) in [("enriched", &last.enriched), ("centre", &last.centre)] {
        if let Some((Errors { energy_error, l2_error }, row)) = errors.clone().zip(rows.last()) {
            line(row, name, Cell::Empty, &MethodBounds { l2_error, ..MethodBounds::new(0, energy_error) });
        }
    }
    table
}

/// Against h if every step halves it, and otherwise against the number of triangles.
pub(super) fn plot(rows: &[Row]) -> String {
    let by_h = rows.windows(2).all(|pair| pair[1].triangles == 4 * pair[0].triangles);
    let panel = |(method, is_l2): (&str, bool)| {
        let curve = |quantity: &Quantity| {
            let point = |row: &Row| {
                row.value(method, quantity)
                    .map(|value| [if by_h { row.h } else { row.triangles as f64 }, value.top(), value.top()])
            };
            let name = match quantity.name {
                "error" => "true error",
                "bound" => "a posteriori bound",
                _ => "a priori bound",
            };
            Curve {
                name: name.into(),
                points: rows.iter().filter_map(point).filter(|point| point[1] > 0.0).collect(),
                dashed: quantity.name == "a priori",
            }
        };
        let curves: Vec<_> = present(rows, method, is_l2).into_iter().map(curve).collect();
        let (x_name, y_name) = (if by_h { "h" } else { "triangles" }.into(), norm_name(is_l2).into());
        (!curves.is_empty()).then(|| Chart {
            title: super::report::full_name(method).into(),
            x_name,
            y_name,
            log_x: true,
            log_y: true,
            curves,
        })
    };
    let panels: Vec<_> =
        methods(rows).flat_map(|method| [(method, false), (method, true)]).filter_map(panel).collect();
    Chart::draw("Errors and their proved bounds", &panels)
}
