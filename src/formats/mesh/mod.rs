//! Mesh files. Their content tells the format, since several share an extension.

mod builder;
mod freefem;
mod gmsh;
mod grid;
mod medit;
mod scanner;
mod triangle;
mod vtk;
mod vtu;
mod vtu_data;

use std::borrow::Cow;
use std::path::Path;

use super::text;
use crate::geometry::mesh::MeshFile;
use crate::{Error, Result};
pub(super) use grid::Grid;
pub(super) use scanner::parse_real;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Gmsh,
    Medit,
    Vtk,
    Vtu,
    /// FreeFem, or a file of Triangle.
    Numbers,
}

/// The contents of a file: decoded, unless they hold binary numbers.
pub(super) struct Contents<'a> {
    path: &'a Path,
    bytes: Cow<'a, [u8]>,
    format: Option<Format>,
}

impl<'a> Contents<'a> {
    pub fn new(path: &'a Path, bytes: &'a [u8]) -> Self {
        let binary = gmsh::is_binary(bytes) || vtk::is_binary(bytes) || vtu::has_appended_data(bytes);
        let bytes: Cow<[u8]> = if binary { bytes.into() } else { text::decode(bytes).into_bytes().into() };
        let mut lines = bytes.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        let first =
            lines.find(|line| !line.is_empty() && !line.starts_with(b"#") && !line.starts_with(b"//"));
        let first = first.map(|line| line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line)).unwrap_or_default();
        let starts = |word: &str| {
            first.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
        };
        let format = match first.first() {
            _ if vtk::is_legacy(&bytes) => Some(Format::Vtk),
            Some(b'$') => Some(Format::Gmsh),
            Some(b'<') => Some(Format::Vtu),
            Some(b'0'..=b'9') => Some(Format::Numbers),
            _ if starts("MeshVersion") || starts("Dimension") => Some(Format::Medit),
            _ => None,
        };
        Self { path, bytes, format }
    }

    pub fn is_mesh(&self) -> bool {
        self.format.is_some()
    }

    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.bytes)
    }

    /// The points, cells and arrays, if it is a VTK file.
    pub fn grid(&self) -> Option<Result<Grid>> {
        let name = self.path.display().to_string();
        let grid = match self.format? {
            Format::Vtk => vtk::read(&name, &self.bytes),
            Format::Vtu => vtu::read(&name, &self.bytes),
            _ => return None,
        };
        Some(grid.map_err(|error| error.at(name)))
    }

    pub fn mesh(&self) -> Result<MeshFile> {
        let name = self.path.display().to_string();
        let builder = match (self.grid(), self.format) {
            (Some(grid), _) => grid?.build(),
            (_, Some(Format::Gmsh)) => gmsh::read(&name, &self.bytes),
            (_, Some(Format::Medit)) => medit::read(&name, &self.text()),
            (_, Some(_)) if triangle::is_member(self.path) => triangle::read(self.path),
            (_, Some(_)) if self.has_three_counts() => freefem::read(&name, &self.text()),
            _ if self.bytes.trim_ascii().is_empty() => Err(Error::input("the file is empty")),
            _ => Err(Error::input("the file is in no known mesh format").help(
                "known: Gmsh 2.2 and 4.1, Triangle (.node with .ele), Medit in text, FreeFem, legacy VTK and VTU",
            )),
        };
        builder.and_then(|builder| builder.finish(&name)).map_err(|error| error.at(name))
    }

    fn has_three_counts(&self) -> bool {
        let mut scanner = scanner::Scanner::new("", &self.bytes);
        scanner.comments = true;
        (0..3).all(|_| scanner.integer("").is_ok())
    }
}

/// Triangle's files may also be named by what precedes their extensions.
pub(crate) fn read(path: &Path) -> Result<MeshFile> {
    let mut nodes = path.as_os_str().to_owned();
    nodes.push(".node");
    let path = if !path.exists() && Path::new(&nodes).is_file() { Path::new(&nodes) } else { path };
    Contents::new(path, &text::bytes(path)?).mesh()
}

#[cfg(test)]
mod tests;
