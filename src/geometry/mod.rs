//! Domains and meshes, and the proofs that a mesh tiles a domain.

pub(crate) mod outline;
