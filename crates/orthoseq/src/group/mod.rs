//! O(n) and SO(n) as compact groups, and the methods that need a group.

mod chain;
mod paper;
mod reflection;

use groupseq::{Chain, SubgroupAlgorithm};
use lowdisc::{Design, Error, Generator, Method, Space, derive_seed};

use crate::frame::{Frames, Signs};
pub(crate) use chain::forward_group;
use paper::{Base, Paper};

/// The largest n for the methods that need a group. They hold a few hundred n × n matrices,
/// which is 130 MB here.
const LARGEST_N: usize = 256;

fn check_size(n: usize, method: Method) -> Result<(), Error> {
    if n > LARGEST_N { Err(Error::SizeLimit { method, n, largest: LARGEST_N }) } else { Ok(()) }
}

/// The first columns of a method's sequence in the whole group.
pub(crate) fn design(frames: Frames, method: Method) -> Result<Design, Error> {
    let (n, whole) = (frames.n, frames.whole());
    if method == Method::ThueMorse {
        whole.direct_design(Method::Halton).map_err(|error| match error {
            Error::SizeLimit { largest, .. } => Error::SizeLimit { method, n, largest },
            error => error,
        })?;
    }
    check_size(n, method)?;
    let design = if frames.signs == Signs::Positive || method == Method::ThueMorse {
        Chain::new(whole)?.design(method, 0)?
    } else {
        Chain::new(Paper { group: whole, base: Base::SignFirst })?.design(method, 0)?
    };
    if method == Method::Convolution && frames.is_disconnected() && n > 2 {
        return Ok(flip_half(design, whole));
    }
    Ok(first_columns(design, whole, frames))
}

/// The first columns of Pausinger's sequence in O(n), exactly as published.
pub(crate) fn published(
    frames: Frames,
    algorithm: &SubgroupAlgorithm,
) -> Result<Box<dyn Generator>, Error> {
    check_size(frames.n, Method::Veech)?;
    let chain = Chain::new(Paper { group: frames.whole(), base: Base::AngleFirst })?;
    let algorithm = algorithm.clone();
    let matrices = Design::new(move |_| algorithm.generator(&chain));
    first_columns(matrices, frames.whole(), frames).generator(0)
}

/// The first columns of a design's matrices.
pub(crate) fn first_columns(design: Design, whole: Frames, frames: Frames) -> Design {
    let Frames { n, k, .. } = frames;
    if k == n {
        return design;
    }
    design.map(&whole, &frames, move |_| {
        Ok(move |_, matrix: &[f64], frame: &mut [f64]| {
            for (row, frame) in matrix.chunks_exact(n).zip(frame.chunks_exact_mut(k)) {
                frame.copy_from_slice(&row[..k]);
            }
        })
    })
}

/// Negates the last column where a hash of the index says so.
///
/// N terms of the convolution hold about N^(1/2^(n−2)) of O(2), whose sign alone sets
/// the determinant. So by itself it would take for ever to reach both components.
fn flip_half(design: Design, group: Frames) -> Design {
    design.map(&group, &group, move |seed| {
        Ok(move |index, from: &[f64], to: &mut [f64]| {
            to.copy_from_slice(from);
            if derive_seed(!seed, index) & 1 == 1 {
                to.iter_mut().skip(group.n - 1).step_by(group.n).for_each(|x| *x = -*x);
            }
        })
    })
}
