//! A modulus in words and tables.

use super::Modulus;
use super::check::surface::{Role, Surface};
use crate::geometry::curve::agreement_note;
use crate::report::{Cell, Outcome, Report, Table};

/// The sides of one part of the boundary, with runs shortened: `sides 1 to 3, 7`.
fn sides(surface: &Surface, part: usize) -> String {
    let own: Vec<_> =
        (0..surface.sides.len()).filter(|&side| surface.sides[side].role == Role::Free(part)).collect();
    let runs = own.chunk_by(|&a, &b| a + 1 == b && surface.sides[a].sheet == surface.sides[b].sheet);
    let run = |run: &[usize]| match run {
        [first, _, .., last] => format!("{} to {}", surface.label(*first), surface.label(*last)),
        _ => run.iter().map(|&side| surface.label(side)).collect::<Vec<_>>().join(", "),
    };
    format!(
        "{} {}",
        if own.len() == 1 { "side" } else { "sides" },
        runs.map(run).collect::<Vec<_>>().join(", ")
    )
}

/// The convention, since the literature has two, and what is taken as given.
pub(super) fn hypotheses(surface: &Surface) -> Vec<String> {
    let (zero, one) = (sides(surface, 0), sides(surface, 2));
    let convention = match &surface.marks.iter().map(|&mark| surface.label(mark)).collect::<Vec<_>>()[..] {
        [a, b, c, d] => format!(
            "The modulus is the least Dirichlet energy of a function that is 0 from vertex {a} to {b} ({zero}) \
             and 1 from vertex {c} to {d} ({one}). The conjugate has 0 and 1 on the other two parts."
        ),
        _ => format!(
            "The capacity is the least Dirichlet energy of a function that is 0 on {zero} and 1 on {one}. \
             The modulus is 2π/capacity."
        ),
    };
    [convention].into_iter().chain(surface.assumes_agreement().then(agreement_note)).collect()
}

pub(super) fn shortfall(proved: u32, wanted: u32) -> String {
    let cause = if proved >= 12 {
        "the energies are summed in double precision"
    } else {
        "refinement stopped gaining, or reached its limit of memory"
    };
    format!("{proved} digits are proved, not {wanted}: {cause}.")
}

pub(super) fn headline(result: &Modulus) -> String {
    format!("modulus in {}", result.modulus)
}

impl Outcome for Modulus {
    fn report(&self) -> Report {
        let mut table = Table::new(["quantity", "enclosure"]);
        let rows = [
            ("capacity", self.capacity.as_ref()),
            ("modulus", Some(&self.modulus)),
            ("conjugate", self.conjugate.as_ref()),
        ];
        for (name, enclosure) in rows.into_iter().filter(|row| row.1.is_some()) {
            table.row([Cell::from(name), enclosure.into()]);
        }
        let mut report = Report::new(table.clone());
        report.table(table);
        for sentence in &self.hypotheses {
            report.paragraph(sentence);
        }
        report.paragraph(format!("Proved on {} elements of degree {}.", self.elements, self.degree));
        report
    }

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn reached(&self) -> bool {
        self.reached
    }
}
