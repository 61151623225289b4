//! Molecules: XYZ, Tinker, PDB, PQR and mmCIF.

mod frames;
pub(super) mod mmcif;
pub(super) mod pdb;
mod record;
mod sites;
pub(super) mod tinker;
pub(super) mod xyz;
