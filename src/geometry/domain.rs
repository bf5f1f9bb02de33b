//! The three ways to give a domain.

use serde::{Deserialize, Serialize};

use super::mesh::MeshFile;
use super::outline::Outline;

/// A bounded part of the plane.
///
/// ```
/// use errconst::Domain;
///
/// let corner = Domain::polygon("0,0 2,0 2,1 1,1 1,2 0,2")?;
/// assert!(matches!(corner, Domain::Outline(outline) if outline.side_count() == 6));
/// # Ok::<(), errconst::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Domain {
    /// The unit square in 2N² right triangles, with all diagonals parallel.
    Square(u32),
    /// The inside of an outline, without its holes.
    Outline(Outline),
    /// The union of the triangles of a mesh.
    Mesh(MeshFile),
}
