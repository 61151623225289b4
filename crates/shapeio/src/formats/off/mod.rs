//! OFF: Geomview's `[ST][C][N][4][n]OFF`, the `4OFF`, `5OFF`, … of Stella and Miratope, and
//! Qhull's output with the dimension in place of the keyword.

mod body;
mod header;

use self::body::Body;
pub(super) use self::header::is_keyword_line;
use crate::error::Result;
use crate::faces::Faces;
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::Lines;
use crate::{Format, Shape};

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let header = header::read(&mut lines)?;
    let points = match header.dimension {
        3 => Points::in_space(request)?,
        dimension => Points::new(&Offer::numbers(dimension, &[]), request)?,
    };
    let may_flow = header.cells == 0;
    let mut body =
        Body { header: &header, points: points.in_cloud(), faces: Faces::default(), may_flow };
    body.read_lines(&mut lines)?;

    let mut shape = body.faces.finish(body.points, Format::Off, lines.place())?;
    shape.notes.extend(header.note.filter(|_| request.keys.is_empty() && !request.balls));
    Ok(shape)
}
