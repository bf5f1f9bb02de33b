//! The interpolation constants of triangles.
//!
//! ```
//! use errconst::constants::{Constant, Triangle, table};
//!
//! let triangle = Triangle::new("1".parse()?, "90deg".parse()?)?;
//! let table = table(&[triangle], &[Constant::C0], 10)?;
//! let c0 = &table.rows[0].constants[&Constant::C0];
//! assert!(c0.lo() <= std::f64::consts::FRAC_1_PI && std::f64::consts::FRAC_1_PI <= c0.hi());
//! errconst::verify(&table.certificate()?)?;
//! # Ok::<(), errconst::Error>(())
//! ```

pub(crate) mod check;
mod constant;
pub(crate) mod search;
pub(crate) mod sup;
pub(crate) mod table;
mod witness;

pub(crate) use check::bounds;

pub use check::Triangle;
pub use check::shapes::{Family, Per};
pub use constant::Constant;
pub use sup::{Shape, Supremum, sup, sup_resumable};
pub use table::{Row, Table, table};
