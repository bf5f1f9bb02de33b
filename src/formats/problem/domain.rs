//! The `[domain]` section.

use super::{Item, ProblemFile, Table};
use crate::formats::vertices;
use crate::geometry::outline::{Loop, Outline, Point, Region, Side};
use crate::{Domain, Error, Result};

const KEYS: [&str; 5] = ["outline", "holes", "regions", "mesh", "square"];

impl ProblemFile {
    pub fn domain(&self) -> Result<Domain> {
        let domain = self.section(&[])?;
        let mut entries = domain.entries().into_iter();
        let Some((key, item)) = entries.find(|(key, _)| ["mesh", "square"].contains(key)) else {
            return outline(&domain).map(Domain::Outline);
        };
        if let Some((other, item)) = domain.entries().into_iter().find(|(other, _)| *other != key) {
            return Err(item.error(format!("`{other}` cannot go with `{key}`")));
        }
        match key {
            "mesh" => Domain::read_mesh(item.path()?).map_err(|error| error.at(item.place())),
            _ => item
                .integer()?
                .try_into()
                .map(Domain::Square)
                .map_err(|_| item.error("expected a number of divisions")),
        }
    }

    /// The domain, which must be an outline. The caller reads `extra_keys` itself.
    pub fn outline(&self, extra_keys: &[&str]) -> Result<Outline> {
        let domain = self.section(extra_keys)?;
        match domain.get("mesh").or(domain.get("square")) {
            Some(other) => Err(other.error("this command needs an `outline`, not a mesh")),
            None => outline(&domain),
        }
    }

    fn section(&self, extra_keys: &[&str]) -> Result<Table<'_>> {
        let help = "begin with [domain], and under it outline = [[0, 0], [1, 0], [0, 1]]";
        let domain = self.root().require("domain").map_err(|error| error.help(help))?.table()?;
        domain.only(&[&KEYS, extra_keys].concat())?;
        Ok(domain)
    }
}

fn outline(domain: &Table) -> Result<Outline> {
    let mut outline = Outline::new(domain.require("outline")?.closed_loop()?);
    for hole in domain.get("holes").map_or(Ok(Vec::new()), |holes| holes.array())? {
        let help = "`holes` is a list of outlines: [[[0, 1], [1, 1], [0, 2]]]";
        if hole.is_array() && hole.list().first().is_some_and(|first| !first.is_array()) {
            return Err(hole.error("expected the outline of a hole").help(help));
        }
        outline.holes.push(hole.closed_loop()?);
    }
    for region in domain.get("regions").map_or(Vec::new(), |regions| regions.list()) {
        let region = region.table()?;
        region.only(&["name", "outline"])?;
        let name = region.require("name")?.text()?;
        outline.regions.push(Region { name, boundary: region.require("outline")?.closed_loop()? });
    }
    Ok(outline)
}

impl Item<'_> {
    pub fn point(&self) -> Result<Point> {
        let [x, y] = self.pair()?;
        Ok([x.number()?, y.number()?])
    }

    /// `{ arc = [x, y] }` or `{ curve = [x, y], t = [from, to] }`.
    pub fn side(&self) -> Result<Side> {
        let table = self.table()?;
        table.only(&["arc", "curve", "t"])?;
        match (table.get("arc"), table.get("curve")) {
            (Some(through), None) if table.get("t").is_none() => Ok(Side::Arc { through: through.point()? }),
            (None, Some(curve)) => {
                let [x, y] = curve.pair()?;
                Ok(Side::Curve { x: x.expr(&["t"])?, y: y.expr(&["t"])?, t: table.require("t")?.point()? })
            }
            _ => Err(self.error("a side is either { arc = [x, y] } or { curve = [x, y], t = [from, to] }")),
        }
    }

    /// A list of vertices, each perhaps followed by its side; or the name of a CSV file.
    pub fn closed_loop(&self) -> Result<Loop> {
        let here = |error: Error| error.at(self.place());
        if self.is_string() {
            let text = self.string()?;
            let listed = text.contains(',') && !self.path()?.is_file();
            return if listed { Loop::parse(text) } else { vertices::read(&self.path()?) }.map_err(here);
        }
        let mut corners: Vec<(Point, Side, String)> = Vec::new();
        for item in self.array()? {
            match corners.last_mut() {
                _ if !item.is_table() => corners.push((item.point()?, Side::Straight, item.place())),
                Some((_, side @ Side::Straight, place)) => (*side, *place) = (item.side()?, item.place()),
                _ => return Err(item.error("a curved side must follow the vertex that it leaves")),
            }
        }
        Loop::new(corners).map_err(here)
    }
}
