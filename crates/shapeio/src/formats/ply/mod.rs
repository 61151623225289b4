//! PLY: the elements `vertex`, `face` and `tristrips`, in any order among any others.

mod body;
mod header;

use self::body::{Binary, Body, Text};
use self::header::{Element, Property};
use crate::error::{Place, Result, invalid};
use crate::faces::Faces;
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::{Lines, Primitive};
use crate::text::is_one_of;
use crate::{Format, Shape};

pub(super) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let header = header::read(&mut lines)?;
    let mut vertices = header.elements.iter().filter(|element| element.name == "vertex");
    let vertex = match (vertices.next(), vertices.next()) {
        (Some(vertex), None) => vertex,
        (_, Some(second)) => invalid!(second.place, "a second \"vertex\" element is declared"),
        (None, _) => invalid!(lines.place(), "the header declares no \"vertex\" element"),
    };
    let mesh =
        Mesh { points: choose(vertex, request)?, faces: Faces::default(), count: vertex.count };
    match header.order {
        None => mesh.read(Text { lines, read: 0 }, &header.elements),
        Some(order) => mesh.read(Binary { input: lines.into_input(), order }, &header.elements),
    }
}

/// The columns are the properties of a vertex that are not lists.
fn choose(vertex: &Element, request: &Request) -> Result<Points> {
    let scalars = vertex.properties.iter().filter(|property| property.length.is_none());
    let names: Vec<&str> = scalars.map(|property| property.name.as_str()).collect();
    let Some(offer) = Offer::of_cloud(&names, request)? else {
        invalid!(vertex.place, "vertices have no properties x and y; choose the columns");
    };
    Ok(Points::new(&offer, request)?.in_cloud())
}

/// What to do with a property.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Keep it as the column at this index.
    Column(usize),
    Polygon,
    Strips,
    Skip,
}

struct Mesh {
    points: Points,
    faces: Faces,
    /// The number of vertices declared, which may come after the faces.
    count: usize,
}

impl Mesh {
    fn read(mut self, mut body: impl Body, elements: &[Element]) -> Result<Shape> {
        for element in elements {
            let roles = self.roles(element)?;
            let mut row = vec![0.0; roles.len()];
            // Items without properties take up no bytes.
            for index in (0..element.count).take_while(|_| !roles.is_empty()) {
                let place = body.begin(element, index)?;
                for (property, &role) in element.properties.iter().zip(&roles) {
                    if !self.property(&mut body, property, role, &mut row, place)? {
                        invalid!(place, "{}", body.shortage(element, index));
                    }
                }
                body.end(element, index)?;
                if element.name == "vertex" {
                    self.points.push(&row, place)?;
                }
            }
        }
        self.faces.finish(self.points, Format::Ply, body.finish()?)
    }

    fn roles(&self, element: &Element) -> Result<Vec<Role>> {
        let properties = &element.properties;
        let mut roles = vec![Role::Skip; properties.len()];
        let list_role = match element.name.as_str() {
            "face" if element.count > 0 => Role::Polygon,
            "tristrips" if element.count > 0 => Role::Strips,
            "vertex" => {
                let scalars: Vec<usize> =
                    (0..roles.len()).filter(|&i| properties[i].length.is_none()).collect();
                for index in self.points.columns().iter().map(|column| column.position - 1) {
                    roles[scalars[index]] = Role::Column(index);
                }
                return Ok(roles);
            }
            _ => return Ok(roles),
        };
        let is_corners = |property: &Property| {
            property.length.is_some()
                && is_one_of(property.name.as_bytes(), "vertex_indices vertex_index")
        };
        let Some(corners) = properties.iter().position(is_corners) else {
            invalid!(element.place, "faces have no list named vertex_indices");
        };
        roles[corners] = list_role;
        Ok(roles)
    }

    /// Reads one property of an item, and says whether all of it was there.
    #[inline]
    fn property(
        &mut self,
        body: &mut impl Body,
        property: &Property,
        role: Role,
        row: &mut [f64],
        place: Place,
    ) -> Result<bool> {
        let len = match property.length {
            None => 1,
            Some(length) => match body.value(length)? {
                Some(len) => whole(len, "the length of a list", place)?,
                None => return Ok(false),
            },
        };
        if role == Role::Strips {
            return self.strips(body, property.value, len, place);
        }
        for _ in 0..len {
            if role == Role::Skip {
                if !body.skip(property.value)? {
                    return Ok(false);
                }
                continue;
            }
            let Some(value) = body.value(property.value)? else { return Ok(false) };
            match role {
                Role::Column(index) => row[index] = value,
                _ => self.faces.corner(whole(value, "a face index", place)?, self.count, place)?,
            }
        }
        if role == Role::Polygon {
            self.faces.close(place)?;
        }
        Ok(true)
    }

    /// Each index makes a triangle with the two before it, and -1 starts a new strip.
    fn strips(
        &mut self,
        body: &mut impl Body,
        item: Primitive,
        len: u64,
        place: Place,
    ) -> Result<bool> {
        let (mut a, mut b, mut run) = (0, 0, 0u64);
        for _ in 0..len {
            let Some(value) = body.value(item)? else { return Ok(false) };
            if value == -1.0 {
                run = 0;
                continue;
            }
            let c = whole(value, "a face index", place)?;
            if run >= 2 && a != b && b != c && c != a {
                for corner in if run.is_multiple_of(2) { [a, b, c] } else { [b, a, c] } {
                    self.faces.corner(corner, self.count, place)?;
                }
                self.faces.close(place)?;
            }
            (a, b, run) = (b, c, run + 1);
        }
        Ok(true)
    }
}

#[inline]
fn whole(value: f64, what: &str, place: Place) -> Result<u64> {
    let whole = value as u64;
    if whole as f64 != value {
        invalid!(place, "{value:?} is out of range for {what}");
    }
    Ok(whole)
}
