//! Domains from files and from the command line.

use std::path::Path;

use super::mesh::{self, Contents};
use super::problem::ProblemFile;
use super::{text, vertices};
use crate::{Domain, Outline, Result};

impl Domain {
    /// The polygon of a list such as `0,0 1,0 1/2,sqrt(3)/2`, or of a CSV file with that name.
    ///
    /// # Errors
    /// If it cannot be read. Whether it is a proper polygon is proved when it is used.
    pub fn polygon(vertices: &str) -> Result<Self> {
        vertices::outline(vertices).map(Self::Outline)
    }

    /// Reads a mesh of Gmsh, Triangle, Medit, FreeFem or VTK.
    ///
    /// # Errors
    /// If it is damaged or not plane. Whether its triangles overlap is decided when it is used.
    pub fn read_mesh(path: impl AsRef<Path>) -> Result<Self> {
        mesh::read(path.as_ref()).map(Self::Mesh)
    }

    /// Reads a mesh, the `[domain]` of a problem file, or the vertices in a `.csv` file.
    ///
    /// # Errors
    /// If it is none of these.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::read_with_file(path.as_ref()).map(|(domain, _)| domain)
    }

    /// With the problem file, if it is one.
    pub(crate) fn read_with_file(path: &Path) -> Result<(Self, Option<ProblemFile>)> {
        let named = |wanted| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
        if named("csv") || named("tsv") {
            return vertices::read(path).map(|boundary| (Self::Outline(Outline::new(boundary)), None));
        }
        if !path.exists() {
            return Ok((Self::read_mesh(path)?, None));
        }
        let bytes = text::bytes(path)?;
        let contents = Contents::new(path, &bytes);
        if !contents.is_mesh() && (named("toml") || contents.text().contains("domain")) {
            let file = ProblemFile::parse(path, contents.text().into())?;
            return Ok((file.domain()?, Some(file)));
        }
        Ok((Self::Mesh(contents.mesh()?), None))
    }
}
