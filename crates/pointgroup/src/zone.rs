//! The fundamental zone of the directions, as a fan of spherical triangles about z.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use crate::action::Action;
use crate::class::{Class, Element};
use crate::quaternion::Quaternion;
use crate::vector::{Matrix, Vector, angle, apply, apply_transposed, axis, square_distance};
use crate::wedge::Wedge;

/// The directions within a range of azimuths, from z out to a great circle or to −z.
#[derive(Clone, Copy, Debug)]
struct Sector {
    /// The azimuth of the circle's point that is nearest to z.
    foot: f64,
    /// The sine and cosine of that point's angle h from z.
    reach: (f64, f64),
    /// The first and the last azimuth, from the foot.
    ends: [f64; 2],
    /// The [`area`](Self::area) at each.
    areas: [f64; 2],
}

impl Sector {
    /// The area between the foot and the azimuth ψ from it, which is ψ − asin(cos h·sin ψ).
    fn area(cos_h: f64, azimuth: f64) -> f64 {
        azimuth - libm::asin(cos_h * libm::sin(azimuth))
    }

    /// The direction at an azimuth from the foot, with this share of the way to the edge in z.
    fn point(&self, azimuth: f64, share: f64) -> Vector<3> {
        let along = self.reach.1 * libm::cos(azimuth);
        let depth = share * (1.0 - along / libm::hypot(along, self.reach.0));
        let (sin, cos) = libm::sincos(self.foot + azimuth);
        let radius = (depth * (2.0 - depth)).max(0.0).sqrt();
        [radius * cos, radius * sin, 1.0 - depth]
    }
}

/// A fundamental zone: a part of the sphere that holds one image of each direction under a group.
///
/// It holds the image that is nearest to the group's main axis, which is z in the standard axes.
/// Among equally near images it holds the one in a wedge of azimuths at x.
#[derive(Clone, Debug)]
pub struct Zone {
    action: Action<3>,
    /// From the standard axes to the group's.
    frame: Matrix<3>,
    sectors: Vec<Sector>,
}

impl Zone {
    pub(crate) fn new(class: Class, frame: Quaternion) -> Self {
        let (action, Wedge { start, width, .. }) = (Action::new(class), Wedge::of(class));
        // The zone ends halfway to the next image of z. Which one that is changes only at multiples
        // of 45°, where the cube's and the icosahedron's zones have their corners.
        let is_other = |pole: &Vector<3>| square_distance(pole, &axis(2)) > 1e-3;
        let poles: Vec<_> = action.orbit(axis(2)).filter(is_other).collect();
        let corners = (-1..8).map(|k| f64::from(k) * FRAC_PI_4);
        let inner = corners.filter(|corner| (start + 1e-9..start + width - 1e-9).contains(corner));
        let mut pieces: Vec<(Option<Vector<3>>, [f64; 2])> = Vec::new();
        for end in inner.chain([start + width]) {
            let first = pieces.last().map_or(start, |piece| piece.1[1]);
            let (sin, cos) = libm::sincos(first.midpoint(end));
            let nearness = |&[x, y, z]: &Vector<3>| (x * cos + y * sin) / (1.0 - z);
            let pole = poles.iter().copied().max_by(|a, b| nearness(a).total_cmp(&nearness(b)));
            let pole = pole.map(|pole| if pole[2] < -0.999 { [0.0, 0.0, -1.0] } else { pole });
            match pieces.last_mut() {
                Some((own, ends)) if *own == pole && end - ends[0] < FRAC_PI_2 + 1e-9 => {
                    ends[1] = end
                }
                _ => pieces.push((pole, [first, end])),
            }
        }
        let sector = |(pole, [first, last]): (Option<Vector<3>>, [f64; 2])| {
            let middle = first.midpoint(last);
            let (foot, reach) = match pole {
                None => (middle, (0.0, -1.0)),
                Some([_, _, -1.0]) => (middle, (1.0, 0.0)),
                Some(pole) => (
                    middle + libm::remainder(libm::atan2(pole[1], pole[0]) - middle, TAU),
                    libm::sincos(angle(&pole, &axis(2)) / 2.0),
                ),
            };
            let ends = [first - foot, last - foot];
            Sector { foot, reach, ends, areas: ends.map(|end| Sector::area(reach.1, end)) }
        };
        let sectors = pieces.into_iter().map(sector).collect();
        Self { action, frame: Element::proper(frame).matrix(), sectors }
    }

    /// The equivalent of `direction` that lies in the zone, or within 10⁻⁶ of it.
    pub fn fold(&self, direction: [f64; 3]) -> [f64; 3] {
        apply(&self.frame, &self.action.fold(&apply_transposed(&self.frame, &direction)))
    }

    /// The zone as spherical triangles with no side over 90°, each given by its corners in
    /// counterclockwise order. Neighbours share whole sides.
    pub fn triangles(&self) -> Vec<[[f64; 3]; 3]> {
        let mut triangles = Vec::new();
        for sector in &self.sectors {
            let reaches_south = sector.reach.1 < 0.0;
            let [a, b] =
                sector.ends.map(|end| sector.point(end, if reaches_south { 0.5 } else { 1.0 }));
            triangles.push([axis(2), a, b]);
            triangles.extend(reaches_south.then_some([[0.0, 0.0, -1.0], b, a]));
        }
        triangles.iter().map(|corners| corners.map(|v| apply(&self.frame, &v))).collect()
    }

    /// A continuous, area-preserving map of the unit square onto the zone. `around` gives the
    /// azimuth about the main axis, and `outward` the way from that axis to the edge.
    #[doc(hidden)]
    pub fn point(&self, around: f64, outward: f64) -> [f64; 3] {
        let mut area = around * (2.0 * TAU / self.action.maps.len() as f64);
        let mut sector = &self.sectors[0];
        for next in &self.sectors[1..] {
            let own = sector.areas[1] - sector.areas[0];
            if area < own {
                break;
            }
            (area, sector) = (area - own, next);
        }
        // The inverse of the area A is given by tan ψ = sin A / (cos A − cos h).
        let (sin, cos) = libm::sincos(sector.areas[0] + area);
        apply(&self.frame, &sector.point(libm::atan2(sin, cos - sector.reach.1), outward))
    }
}
