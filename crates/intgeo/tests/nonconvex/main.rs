//! Meshes and unions of balls.
