mod check;
mod constant;
mod search;
mod witness;
pub use constant::Constant;
