//! PDBx/mmCIF: the table `_atom_site`, with its columns in any order.

use hashbrown::HashMap;

use super::frames;
use super::sites::{Site, Sites};
use crate::error::{Place, Result, invalid};
use crate::formats::cif::{self, Row};
use crate::offer::Offer;
use crate::points::Points;
use crate::request::Request;
use crate::source::Lines;
use crate::text::{self, is_one_of};
use crate::{Format, Shape, memory, number};

const CATEGORY: &[u8] = b"_atom_site";

/// The item that a tag names, if it is one of the atoms'. The CIF of small molecules has an
/// underscore for the dot, and there the displacements are another table.
fn item(tag: &[u8]) -> Option<&[u8]> {
    let (category, rest) = tag.split_at_checked(CATEGORY.len())?;
    let is_ours = category.eq_ignore_ascii_case(CATEGORY);
    match rest {
        [b'.', item @ ..] => is_ours.then_some(item),
        [b'_', item @ ..] if !item.contains(&b'.') && !item.starts_with(b"aniso") => {
            is_ours.then_some(item)
        }
        _ => None,
    }
}

pub(crate) fn read(mut lines: Lines<'_>, request: &Request) -> Result<Shape> {
    let (mut columns, mut sites) = (None, None);
    // The frame of each model in this table, by its number. Tables add frames.
    let (mut models, mut frames) = (HashMap::new(), 0);
    cif::rows(&mut lines, item, |row| {
        if row.is_first {
            columns = Some(Columns::new(row)?);
            models = HashMap::new();
        }
        let (Some(columns), place) = (&columns, row.place) else { return Ok(()) };
        let value = |column: Option<usize>| column.map_or(&[][..], |index| row.value(index));
        if models.try_reserve(1).is_err() {
            return Err(memory::exhausted(2 * size_of::<(u64, usize)>() * models.len(), place));
        }
        // This also catches a row that has lost a value, and so ends with the next row's first.
        let model = Some(value(columns.model)).filter(|model| !model.is_empty());
        let model = model.map_or(Ok(0), |n| number::count(Some(n), "a model's number", place))?;
        let frame = *models.entry(model).or_insert(frames + 1);
        frames = frames.max(frame);
        if !request.frames.include(frame) {
            return Ok(());
        }
        let sites = match &mut sites {
            Some(sites) => sites,
            None => sites.insert(Sites::new(Points::new(&columns.offer, request)?, request)),
        };
        if row.is_first {
            sites.points.require_layout(&columns.offer, place)?;
        }
        let site = Site {
            frame,
            name: value(columns.name),
            location: value(columns.location),
            residue: value(columns.residue),
            residue_id: columns.residue_id.map(value),
            element: value(columns.symbol),
            name_is_symbol: false,
        };
        sites.push(site, place, |column| coordinate(row.value(column.position - 1), place))
    })?;
    if frames == 0 {
        invalid!(lines.place(), "the file has no atoms: they should be in the table _atom_site");
    }
    let note = frames::check(frames, request)?;
    let sites = sites.expect("the frame that is wanted has been read");
    let mut shape = sites.finish(Format::Mmcif, lines.place())?;
    shape.notes.extend(note);
    Ok(shape)
}

/// A number, which may end with its standard uncertainty, as `1.234(5)` does.
fn coordinate(value: &[u8], place: Place) -> Result<f64> {
    let open = value.iter().position(|&byte| byte == b'(').filter(|_| value.ends_with(b")"));
    if value.is_empty() {
        invalid!(place, "the atom has no value for a column that is used");
    }
    number::real(&value[..open.unwrap_or(value.len())], place)
}

/// Where a row holds each part of an atom.
struct Columns {
    offer: Offer,
    model: Option<usize>,
    name: Option<usize>,
    location: Option<usize>,
    residue: Option<usize>,
    residue_id: [Option<usize>; 5],
    symbol: Option<usize>,
}

impl Columns {
    fn new(row: &Row) -> Result<Self> {
        let find = |list| row.items.iter().position(|item| is_one_of(item, list));
        let [Some(x), Some(y), Some(z)] = ["Cartn_x", "Cartn_y", "Cartn_z"].map(find) else {
            if find("fract_x").is_some() {
                invalid!(
                    row.place,
                    "this is a crystal's CIF with fractional coordinates, which is not read; \
                     convert it with Open Babel: obabel FILE -O molecule.xyz"
                );
            }
            invalid!(row.place, "_atom_site lacks one of Cartn_x, Cartn_y and Cartn_z");
        };
        let (symbol, name) = (find("type_symbol"), find("label_atom_id auth_atom_id label"));
        let names = memory::collect(row.items.iter().map(|item| text::name(item)), row.place)?;
        // No column is a radius unless its name says so.
        let numeric = vec![false; names.len()];
        Ok(Self {
            offer: Offer { names, numeric, position: Some([x, y, z]), element: symbol.or(name) },
            model: find("pdbx_PDB_model_num"),
            name,
            location: find("label_alt_id"),
            residue: find("label_comp_id auth_comp_id"),
            // Waters and ligands have only the author's number.
            residue_id: [
                "label_asym_id",
                "label_seq_id",
                "auth_asym_id",
                "auth_seq_id",
                "pdbx_PDB_ins_code",
            ]
            .map(find),
            symbol,
        })
    }
}
