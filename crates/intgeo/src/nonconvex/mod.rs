//! Shapes that need not be convex: triangle meshes and unions of balls.
