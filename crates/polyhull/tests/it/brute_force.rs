//! The hull of a few integer points, by trying every hyperplane through them.

use std::collections::BTreeMap;

type Point = Vec<i64>;

pub(crate) struct Reference {
    pub(crate) vertices: Vec<usize>,
    pub(crate) facets: usize,
    pub(crate) area: f64,
    pub(crate) volume: f64,
}

/// `None` if the points are flat.
pub(crate) fn hull(points: &[Point]) -> Option<Reference> {
    let d = points[0].len();
    // Each facet, under the bit mask of the points on it.
    let mut facets = BTreeMap::new();
    for subset in (0u32..1 << points.len()).filter(|mask| mask.count_ones() as usize == d) {
        let corners = members(points, subset);
        let edge = |p: &Point| p.iter().zip(&corners[0]).map(|(x, y)| x - y).collect();
        let normal = cofactors(&corners[1..].iter().map(edge).collect::<Vec<_>>(), d);
        let offset = dot(&normal, &corners[0]);
        let heights: Vec<i64> = points.iter().map(|p| dot(&normal, p) - offset).collect();
        let (above, below) = (heights.iter().any(|&h| h > 0), heights.iter().any(|&h| h < 0));
        if above != below {
            let on: u32 = (0..points.len()).map(|k| u32::from(heights[k] == 0) << k).sum();
            facets.insert(on, (normal, if above { -offset } else { offset }));
        }
    }
    let (mut area, mut volume) = (0.0, 0.0);
    for (&on, (normal, offset)) in &facets {
        let axis = normal.iter().position(|&x| x != 0)?;
        let shadow = if d == 1 { 1.0 } else { hull(&without(&members(points, on), axis))?.volume };
        let share = shadow / normal[axis].abs() as f64;
        area += share * (dot(normal, normal) as f64).sqrt();
        volume += share * *offset as f64 / d as f64;
    }
    // The facets through a vertex meet in nothing else.
    let is_vertex = |&k: &usize| {
        let through = facets.keys().filter(|&on| on >> k & 1 == 1);
        let face = members(points, through.fold(u32::MAX, |all, on| all & on));
        face.iter().all(|p| *p == points[k]) && !points[..k].contains(&points[k])
    };
    let vertices = (0..points.len()).filter(is_vertex).collect();
    (!facets.is_empty()).then_some(Reference { vertices, facets: facets.len(), area, volume })
}

fn members(points: &[Point], mask: u32) -> Vec<Point> {
    (0..points.len()).filter(|k| mask >> k & 1 == 1).map(|k| points[k].clone()).collect()
}

fn without(rows: &[Point], axis: usize) -> Vec<Point> {
    rows.iter().map(|row| [&row[..axis], &row[axis + 1..]].concat()).collect()
}

fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// A normal to d − 1 rows, by Laplace's expansion.
fn cofactors(rows: &[Point], d: usize) -> Point {
    let minor = |axis| match without(rows, axis).split_first() {
        Some((first, rest)) => dot(first, &cofactors(rest, d - 1)),
        None => 1,
    };
    (0..d).map(|axis| (-1i64).pow(axis as u32) * minor(axis)).collect()
}
