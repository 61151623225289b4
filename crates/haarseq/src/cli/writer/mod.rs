//! Writing points, with or without weights, in the form and format that the user chose.

mod args;
mod columns;
mod encode;
mod stream;

use std::ops::Range;

use anyhow::Result;
use lowdisc::Generator;
use rotgrid::{Domain, Euler};

use crate::cli::message::{self, usage};
use crate::cli::output::Output;
use crate::cli::progress::Bar;
use crate::cli::values::{NO_ANGLES, check_form};
use crate::{Layout, ProductName, memory, orientation};
pub(crate) use args::{Destination, Format};
use columns::{AngleRange, Columns, Converted, Form};
use stream::Stream;

/// The rows that a generator gives.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) space: ProductName,
    /// The space's own layout, or for `so:3` also quaternions.
    pub(crate) layout: Layout,
    /// Whether each point is followed by its weight.
    pub(crate) is_weighted: bool,
}

/// How many threads make and format the rows.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Threads {
    /// The user's choice.
    Exactly(usize),
    /// Fewer if they would take much memory.
    AtMost(usize),
}

/// Arguments that have been checked against a source. Make it before the work, to fail early.
pub(crate) struct Writer<'a> {
    destination: &'a Destination,
    space: ProductName,
    from: Columns,
    to: Columns,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(destination: &'a Destination, source: Source) -> Result<Self> {
        let Destination { quaternions, scalar_first, euler, spherical, radians, .. } = *destination;
        let (space, is_cry) = (source.space, destination.format() == Format::Cry);
        let domain = space.single().and_then(orientation::domain);
        let flags = [
            ("--quaternions", quaternions),
            ("--scalar-first", scalar_first),
            ("--euler", euler.is_some()),
        ];
        check_form(&space, &flags, spherical)?;
        if radians && is_cry {
            return Err(usage("a crystal file holds degrees, so it cannot have --radians"));
        } else if radians && euler.is_none() && !spherical {
            return Err(usage(NO_ANGLES));
        }
        let is_zyz = euler.is_none_or(|axes| axes.to_string().eq_ignore_ascii_case("zyz"));
        if is_cry && (quaternions || scalar_first || !is_zyz) {
            return Err(usage("a crystal file holds Euler angles about z, y and z"));
        }
        let form = match (is_cry, domain) {
            (true, Some(Domain::Rotations)) => Form::Euler(euler.unwrap_or(Euler::ZYZ)),
            (true, Some(_)) => Form::Polar,
            (true, None) => {
                let spaces = "so:3, sphere:3 or grassmann:3,1";
                return Err(usage(format_args!("a crystal file is for {spaces}, not {space}")));
            }
            _ if spherical => Form::Polar,
            _ if scalar_first => Form::ScalarFirst,
            _ if quaternions => Form::Plain(Layout::Quaternion),
            _ => euler
                .map_or(Form::Plain(space.single().map_or(source.layout, Layout::of)), Form::Euler),
        };
        let from = Columns { form: Form::Plain(source.layout), is_weighted: source.is_weighted };
        let to = Columns { form, is_weighted: source.is_weighted || is_cry };
        Ok(Self { destination, space, from, to })
    }

    pub(crate) fn open(&self) -> Result<Output> {
        let output = Output::open(self.destination.output.as_deref())?;
        if self.destination.format() == Format::Npy && output.is_terminal() {
            return Err(usage(
                "npy is binary, and is not written to a terminal: use -o FILE or a pipe",
            ));
        }
        let path = self.destination.output.as_deref();
        if let Some(path) = path.filter(|path| path.extension().is_some_and(|end| end == "gz")) {
            message::warning(format_args!(
                "{}: the output is not compressed, and a name that ends in .gz does not choose \
                 its format; use --format, and pipe the output through gzip",
                message::name(path)
            ));
        }
        Ok(output)
    }

    /// Streams the rows with these indices in constant memory, and finishes the output.
    pub(crate) fn write(
        &self,
        output: Output,
        mut generator: Box<dyn Generator>,
        indices: Range<u64>,
        threads: Threads,
    ) -> Result<()> {
        let Self { ref space, from, to, .. } = *self;
        let (format, count) = (self.destination.format(), indices.end - indices.start);
        if from != to {
            let range = match format {
                Format::Cry => AngleRange::PositiveDegrees,
                _ if self.destination.radians => AngleRange::Radians,
                _ => AngleRange::Degrees,
            };
            let (source, weight, scratch) = (generator, 1.0 / count as f64, Vec::new());
            generator = Box::new(Converted { source, from, to, weight, range, scratch });
        }
        let stream = Stream::new(indices, to.len(), format);
        memory::require(stream.bytes_per_thread(), &space.to_string())?;
        output.check_room(encode::least_bytes(format, to, count))?;

        // Points on the terminal are their own sign of progress, and a bar would garble them.
        let label = format!("{count} points of {space}");
        let bar = if output.is_terminal() { Bar::hidden() } else { Bar::new(label) };
        output.write(&encode::header(format, to, space, count))?;
        let threads = match threads {
            Threads::Exactly(threads) => threads,
            Threads::AtMost(threads) => threads.min(stream.frugal_threads()),
        };
        stream.run(generator, threads, &output, &bar)?;
        output.finish()
    }
}
