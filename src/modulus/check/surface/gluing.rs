//! Gluing the sheets, and marking the boundary that is left.

use super::{Path, Role, Surface};
use crate::geometry::curve::located;
use crate::geometry::curve::plane::{aligned, coincide};
use crate::modulus::check::classes::Classes;
use crate::modulus::problem::{Label, Problem};
use crate::{Error, Result};

impl Surface {
    /// The index of a vertex or side; `what` says which.
    fn find(&self, label: &Label, what: &str) -> Result<usize> {
        let only = (self.sheets.len() == 1 && label.sheet.is_empty()).then_some(&self.sheets[0]);
        let sheet = only.or(self.sheets.iter().find(|sheet| sheet.name == label.sheet)).ok_or_else(|| {
            if label.sheet.is_empty() {
                let help = format!("put its name first, as in \"{}:{label}\"", self.sheets[0].name);
                Error::input(format!("{what} {label} names no sheet")).help(help)
            } else {
                Error::unknown("sheet", &label.sheet, self.sheets.iter().map(|sheet| &sheet.name))
            }
        });
        let index = sheet.and_then(|sheet| {
            let count: usize = sheet.loops.iter().map(ExactSizeIterator::len).sum();
            if !(1..=count).contains(&label.number) {
                return Err(Error::input(format!(
                    "there is no {what} {label}: they are numbered from 1 to {count}"
                )));
            }
            Ok(sheet.loops[0].start + label.number - 1)
        });
        index.map_err(|error| located(error, &label.place))
    }

    pub(super) fn glue(&mut self, problem: &Problem) -> Result<()> {
        let (mut vertices, mut sheets) = (Classes::new(self.vertices.len()), Classes::new(self.sheets.len()));
        for [first, second] in &problem.glue {
            let (a, b) = (self.find(first, "side")?, self.find(second, "side")?);
            let fail = |error: Error| Err(located(error, &first.place));
            if let Some(twice) =
                [a, b].into_iter().find(|&side| a == b || self.sides[side].role != Role::Free(0))
            {
                return fail(Error::input(format!("side {} is glued twice", self.label(twice))));
            }
            if !self.are_banks(a, b) {
                self.sides[b].reverse();
                let cause = if self.are_banks(a, b) {
                    "both sheets lie on the same bank of it"
                } else {
                    "they must have the same ends and the same shape"
                };
                return fail(
                    Error::input(format!("the glued sides {first} and {second} do not match")).detail(cause),
                );
            }
            (self.sides[a].role, self.sides[b].role) = (Role::Glued(b), Role::Glued(a));
            (0..2).for_each(|end| vertices.join(self.sides[a].ends[end], self.sides[b].ends[1 - end]));
            sheets.join(self.sides[a].sheet, self.sides[b].sheet);
        }
        if let Some(loose) = (0..self.sheets.len()).find(|&sheet| sheets.first(sheet) != 0) {
            let [loose, first] = [loose, 0].map(|sheet| &self.sheets[sheet].name);
            return Err(Error::input("the surface is not a disc: it falls into pieces")
                .detail(format!("no glued side leads from the sheet `{first}` to `{loose}`")));
        }
        for (index, vertex) in self.vertices.iter_mut().enumerate() {
            vertex.class = vertices.first(index);
        }
        Ok(())
    }

    /// Whether two sides are one curve in opposite directions.
    pub fn are_banks(&self, a: usize, b: usize) -> bool {
        match (&self.sides[a].path, &self.sides[b].path) {
            (Path::Finite(a), Path::Finite(b)) => a.is_reverse_of(b),
            (Path::Ray(a), Path::Ray(b)) => {
                a.outward != b.outward && coincide(&a.foot, &b.foot) && aligned(&a.direction, &b.direction)
            }
            _ => false,
        }
    }

    /// The closed chains of the sides that are not glued.
    fn boundaries(&self) -> Vec<Vec<usize>> {
        let mut seen: Vec<_> = self.sides.iter().map(|side| matches!(side.role, Role::Glued(_))).collect();
        let mut boundaries = Vec::new();
        while let Some(mut side) = seen.iter().position(|seen| !seen) {
            let mut boundary = Vec::new();
            while !std::mem::replace(&mut seen[side], true) {
                boundary.push(side);
                side = self.following(side);
                while let Role::Glued(partner) = self.sides[side].role {
                    side = self.following(partner);
                }
            }
            boundaries.push(boundary);
        }
        boundaries
    }

    /// Proves by Euler's formula that the surface is a disc or a ring, and gives each side its part.
    pub(super) fn mark(&mut self, problem: &Problem) -> Result<()> {
        let boundaries = self.boundaries();
        let merged =
            self.vertices.iter().enumerate().filter(|(index, vertex)| vertex.class != *index).count();
        let loops: usize = self.sheets.iter().map(|sheet| sheet.loops.len()).sum();
        let has_handle = 2 * self.sheets.len() + problem.glue.len() + boundaries.len() != 2 + loops + merged;
        let starts: Vec<_> = boundaries.iter().map(|sides| self.label(sides[0])).collect();
        match &boundaries[..] {
            _ if has_handle => {
                let sides: Vec<_> = problem.glue.iter().map(|[a, b]| format!("{a} with {b}")).collect();
                Err(Error::input("the surface is not a disc: it has a handle")
                    .detail(format!("glued: {}", sides.join(", "))))
            }
            [] => {
                Err(Error::input("the surface is not a disc: every side is glued, and no boundary is left"))
            }
            [boundary] => self.mark_quadrilateral(boundary, &problem.marked),
            [_, inner] if problem.marked.is_empty() => {
                inner.iter().for_each(|&side| self.sides[side].role = Role::Free(2));
                Ok(())
            }
            _ => {
                let what = if problem.glue.is_empty() { "domain" } else { "surface" };
                let error = Error::input(format!(
                    "the {what} is not a disc: its boundary has {} parts",
                    starts.len()
                ))
                .detail(format!("they start with the sides {}", starts.join(", ")))
                .help("a quadrilateral has four marks and no hole; a ring has one hole and no marks");
                Err(self.locate(error, boundaries[1][0]))
            }
        }
    }

    fn mark_quadrilateral(&mut self, boundary: &[usize], labels: &[Label]) -> Result<()> {
        let place = labels.first().map_or("", |label| &label.place);
        self.marks = match labels.len() {
            0 if self.sides.len() == 4 && boundary.len() == 4 => (0..4).collect(),
            0 => {
                let message = format!("the boundary has {} vertices, so four must be marked", boundary.len());
                return Err(Error::input(message).help("use --marked 1,2,3,4, or `marked` under [modulus]"));
            }
            4 => labels.iter().map(|label| self.find(label, "vertex")).collect::<Result<_>>()?,
            count => {
                return Err(located(
                    Error::input(format!("four vertices must be marked, not {count}")),
                    place,
                ));
            }
        };
        let mut stops = Vec::new();
        for &mark in &self.marks {
            let class = self.vertices[mark].class;
            let fail = |cause| located(Error::input(format!("vertex {} {cause}", self.label(mark))), place);
            let stop =
                boundary.iter().position(|&side| self.vertices[self.sides[side].ends[0]].class == class);
            let stop = stop.ok_or_else(|| fail("is marked, but lies inside the surface"))?;
            if stops.contains(&stop) {
                return Err(fail("is marked twice"));
            }
            stops.push(stop);
        }
        let steps =
            |from: usize, to: usize| (stops[to % 4] + boundary.len() - stops[from % 4]) % boundary.len();
        let forward = steps(0, 1) < steps(0, 2);
        if forward != (steps(0, 2) < steps(0, 3)) {
            let mut order = [0, 1, 2, 3];
            order.sort_by_key(|&mark| steps(0, mark));
            let [given, proper] =
                [[0, 1, 2, 3], order].map(|order| order.map(|mark| self.label(self.marks[mark])));
            let error =
                Error::input(format!("the marks {} are not in order along the boundary", given.join(",")))
                    .detail(format!(
                        "vertices {} and {} do not separate {} from {}",
                        given[0], given[2], given[1], given[3]
                    ))
                    .help(format!("the boundary passes them as {}", proper.join(",")));
            return Err(located(error, place));
        }
        for part in 0..4 {
            let (from, to) = if forward { (part, part + 1) } else { (part + 1, part) };
            for step in 0..steps(from, to) {
                self.sides[boundary[(stops[from % 4] + step) % boundary.len()]].role = Role::Free(part);
            }
        }
        Ok(())
    }
}
