//! Meshes and unions of balls.

mod balls;
mod input;
mod options;
mod shadows;
mod shapes;
mod volumes;
