//! `--around`, `--within` and `--tilt`, which `grid` and `quality` share.

use anyhow::Result;
use clap::Args;
use rotgrid::{Domain, Euler, GridSpace, Region, Symmetry};

use crate::cli::message::usage;
use crate::{SpaceName, orientation, quality};

const POINT: &str = "\
The centre of a ball of rotations, or of a cap of directions or lines, as
numbers joined by commas:

  so:3                      a quaternion x,y,z,w, or w,x,y,z with --scalar-first;
                            a matrix row by row; or three angles with --euler
  sphere:3, grassmann:3,1   a unit vector, or two angles with --spherical";

#[derive(Debug, Args)]
pub(crate) struct RegionArgs {
    /// Cover only the region near this point, such as 0,0,0,1
    #[arg(
        long,
        value_name = "POINT",
        value_parser = numbers,
        allow_hyphen_values = true,
        requires = "within",
        long_help = POINT
    )]
    around: Option<Numbers>,

    /// The angle from --around to the edge of the region
    #[arg(long, value_name = "DEGREES", requires = "around")]
    within: Option<f64>,

    /// Cover only the rotations that tilt z by at most this, with any angle about z
    #[arg(long, value_name = "DEGREES", conflicts_with_all = ["around", "within"])]
    tilt: Option<f64>,
}

/// With this alias, clap parses the whole list from one argument.
type Numbers = Vec<f64>;

fn numbers(text: &str) -> Result<Numbers, &'static str> {
    let number = |text: &str| text.trim().parse().ok().filter(|x: &f64| x.is_finite());
    let all: Option<_> = text.split(',').map(number).collect();
    all.ok_or("it must be finite numbers, joined by commas")
}

/// The flags that say how a point is written.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    pub(crate) scalar_first: bool,
    pub(crate) euler: Option<Euler>,
    pub(crate) spherical: bool,
    pub(crate) radians: bool,
}

impl RegionArgs {
    /// The region of `space` that was asked for, if any was.
    pub(crate) fn read(
        &self,
        space: SpaceName,
        group: Symmetry,
        notation: Notation,
    ) -> Result<Option<Region>> {
        let Some(degrees) = self.within.or(self.tilt) else { return Ok(None) };
        let domain = orientation::domain(space);
        let domain = domain.ok_or_else(|| usage(quality::Error::NoRegion(space)))?;
        let region = match &self.around {
            Some(numbers) => Region::ball(domain, &notation.read(domain, numbers)?, degrees),
            None => Region::tilt(degrees),
        };
        let region = region.map_err(usage)?;
        region.check_within(GridSpace::new(domain, group)).map_err(usage)?;
        Ok(Some(region))
    }
}

impl Notation {
    /// The vector, quaternion or matrix that some numbers stand for.
    fn read(self, domain: Domain, numbers: &[f64]) -> Result<Vec<f64>> {
        let degrees = |angle: f64| if self.radians { angle.to_degrees() } else { angle };
        match (domain, numbers, self.euler) {
            (Domain::Rotations, &[a, b, c], Some(axes)) => {
                Ok(axes.quaternion([a, b, c].map(degrees)).into())
            }
            (Domain::Rotations, &[w, x, y, z], _) if self.scalar_first => Ok(vec![x, y, z, w]),
            (Domain::Rotations, _, _) if matches!(numbers.len(), 4 | 9) => Ok(numbers.into()),
            (Domain::Rotations, _, _) => Err(usage(
                "--around needs a quaternion, a matrix of nine numbers, or three angles with --euler",
            )),
            (_, &[azimuth, polar], _) if self.spherical => {
                let angles @ [_, polar] = [azimuth, polar].map(degrees);
                if !orientation::is_polar_angle(polar) {
                    return Err(usage(format_args!(
                        "--around has the azimuth and then the angle from z, which is {polar}° and \
                         must be from 0 to 180"
                    )));
                }
                Ok(orientation::direction(angles).into())
            }
            (_, [_, _, _], _) => Ok(numbers.into()),
            _ => Err(usage("--around needs a unit vector, or two angles with --spherical")),
        }
    }
}
