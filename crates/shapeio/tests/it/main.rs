//! Tests through the public API, on small files written here.

mod arrays;
mod clouds;
mod columns;
mod files;
mod gzip;
mod invariants;
mod limits;
mod meshes;
mod molecules;
mod mutation;
mod orientations;
mod ply;
mod point_lists;
mod polygons;
mod samples;
mod structures;
mod support;
mod tables;
