//! `haarseq grid`.

mod args;
mod plot;

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;
use lowdisc::Generator;
use rotgrid::{Domain, Error, GridSpace, Region, Size};

use crate::cli::message::{self, usage};
use crate::cli::output;
use crate::cli::progress::Bar;
use crate::cli::region::Notation;
use crate::cli::symmetry::describe;
use crate::cli::table::counted;
use crate::cli::writer::{Destination, Format, Source, Threads, Writer};
use crate::{Layout, orientation};
pub(super) use args::Grid;

pub(crate) fn run(args: &Grid) -> Result<()> {
    let (space, destination) = (args.space, &args.destination);
    let domain = orientation::domain(space).ok_or_else(|| {
        usage(format_args!("grids are for so:3, sphere:3 and grassmann:3,1, not {space}"))
    })?;
    let orientations = GridSpace::new(domain, args.group.point_group(destination.usual_side())?);
    let layout = if domain == Domain::Rotations { Layout::Quaternion } else { Layout::of(space) };
    let is_weighted = args.weights || destination.format() == Format::Cry;
    let writer = Writer::new(destination, Source { space: space.into(), layout, is_weighted })?;
    let Destination { scalar_first, euler, spherical, radians, .. } = *destination;
    let notation = Notation { scalar_first, euler, spherical, radians };
    let region = args.region.read(space, orientations.symmetry(), notation)?;
    if is_weighted && region.is_some() {
        return Err(usage(
            "a region's grid has no weights, which --weights and crystal files need",
        ));
    }
    if let Some(plot) = &args.plot {
        if destination.output.as_deref().is_some_and(|points| is_same_file(points, plot)) {
            return Err(usage("--plot and -o name the same file"));
        }
        output::check_plot(plot, Path::new(""))?;
    }
    let output = writer.open()?;

    let grid = Arc::new(build(args, orientations, region)?);
    let summary = summary(args, orientations, region, &grid);
    let picture = args.plot.as_ref().map(|_| plot::draw(&summary, orientations, &grid));
    let picture = picture.transpose()?;
    let (indices, rows) = (0..grid.count() as u64, Rows { grid, is_weighted });
    writer.write(output, Box::new(rows), indices, Threads::Exactly(1))?;
    if let Some(picture) = picture {
        output::write(args.plot.as_deref(), picture)?;
    }
    describe(space, orientations.symmetry()).iter().for_each(message::summary);
    message::summary(summary);
    Ok(())
}

fn build(args: &Grid, space: GridSpace, region: Option<Region>) -> Result<rotgrid::Grid> {
    let count = args.count.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX);
    let bar = Bar::new(format!("searching for a grid of {}", args.space));
    let progress = |fraction| {
        bar.set_fraction(fraction);
        ControlFlow::Continue(())
    };
    let grid = match (args.resolution, region) {
        (None, _) => space.grid_with_progress(Size::Count(count), progress),
        (Some(degrees), Some(region)) => region.grid_with_progress(degrees, progress),
        (Some(degrees), None) if args.in_plane => {
            space.in_plane_grid_with_progress(degrees, progress)
        }
        (Some(degrees), None) => space.grid_with_progress(Size::Resolution(degrees), progress),
    };
    grid.map_err(|error| match error {
        Error::Hull(_) | Error::Unverified { .. } | Error::Cancelled => error.into(),
        _ => usage(error),
    })
}

/// The line with the number of points and their covering radius.
fn summary(args: &Grid, space: GridSpace, region: Option<Region>, grid: &rotgrid::Grid) -> String {
    let (count, radius) = (grid.count(), grid.covering_radius_degrees());
    let mut line = format!("{} of {}", counted(count, "point", "points"), args.space);
    if space.symmetry().order() > 1 {
        line += &format!(" with symmetry {}", space.symmetry());
    }
    let shown = rounded_up(radius, args.resolution);
    line + &match (region, grid.in_plane_steps()) {
        (Some(region), _) => format!(" {region}: covering radius at most {shown}°"),
        (None, Some(steps)) => format!(
            ", as {} times {steps} in-plane steps: covering radius at most {shown}°",
            counted(count / steps, "view", "views")
        ),
        (None, None) => {
            format!(": covering radius {shown}°, thickness {:.2}", space.thickness(count, radius))
        }
    }
}

/// The radius to four decimals. It is a promise, so it is rounded up, but never past the resolution.
fn rounded_up(degrees: f64, resolution: Option<f64>) -> f64 {
    // The small step keeps a round value that has only its own rounding error.
    ((degrees * 1e4 - 1e-6).ceil() / 1e4).min(resolution.unwrap_or(f64::INFINITY))
}

/// Whether two paths lead to one place, where there may be no file yet.
fn is_same_file(a: &Path, b: &Path) -> bool {
    let place = |path: &Path| {
        let whole = std::path::absolute(path).ok()?;
        let in_folder = || Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?));
        whole.canonicalize().ok().or_else(in_folder)
    };
    place(a).is_some_and(|a| place(b) == Some(a))
}

/// A grid's points, each followed by its weight if that is wanted.
#[derive(Clone)]
struct Rows {
    grid: Arc<rotgrid::Grid>,
    is_weighted: bool,
}

impl Generator for Rows {
    fn count(&self) -> u64 {
        self.grid.count() as u64
    }

    fn fill(&mut self, first: u64, rows: &mut [f64]) -> Result<(), lowdisc::Error> {
        let len = self.grid.points().len() / self.grid.count();
        let rows = rows.chunks_exact_mut(len + usize::from(self.is_weighted));
        for (index, row) in (first as usize..).zip(rows) {
            row[..len].copy_from_slice(&self.grid.points()[index * len..][..len]);
            if self.is_weighted {
                row[len] = self.grid.weights()[index];
            }
        }
        Ok(())
    }

    fn boxed_clone(&self) -> Box<dyn Generator> {
        Box::new(self.clone())
    }
}
