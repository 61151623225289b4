//! Tests through the public API, on small files written here.

mod arrays;
mod clouds;
mod columns;
mod files;
mod invariants;
mod limits;
mod meshes;
mod molecules;
mod mutation;
mod ply;
mod point_lists;
mod polygons;
mod samples;
mod structures;
mod support;
mod tables;
