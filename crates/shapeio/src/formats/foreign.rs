//! Formats that are known and not read. Read as a table, many of them would give wrong numbers.

use std::path::Path;

use crate::error::{Place, Result, invalid};
use crate::source::split_lines;
use crate::text::is_one_of;
use crate::{format, number};

/// How much of a file [`refuse_content`] should see.
pub(crate) const HEAD_BYTES: usize = 4096;

const OPEN_BABEL: &str = "convert it with Open Babel: obabel FILE -O molecule.xyz";
const GROMACS: &str = "convert it to PDB: gmx editconf -f FILE -o molecule.pdb";
const TRAJECTORY: &str = "save a frame as PDB, with VMD, MDAnalysis or gmx trjconv";
const ASE: &str = "convert it with ASE: ase convert FILE molecule.xyz";
const GEMMI: &str = "download or save it as mmCIF or PDB";
const MESHIO: &str = "export it as PLY or STL from ParaView, or run meshio convert FILE mesh.ply";
const SCAN: &str = "save it as PLY or CSV, with CloudCompare or pdal translate FILE cloud.ply";
const CAD: &str = "export a mesh as STL, from FreeCAD or your CAD program";
const SCENE: &str = "export it as STL, OBJ or PLY, with Blender or MeshLab";
const ARRAY: &str = "save the points as CSV or .npy";

/// A format's name, its extensions, the ways that it starts, and how to convert it.
type Foreign = (&'static str, &'static str, &'static [&'static [u8]], &'static str);

const SDF: Foreign = ("an SDF or MOL file", "sdf mol", &[], OPEN_BABEL);
const GRO: Foreign = ("a GRO file of GROMACS", "gro", &[], GROMACS);
const MOL2: Foreign = ("a MOL2 file", "mol2", &[], OPEN_BABEL);
const VTK: Foreign = ("a VTK file", "vtk vtp vtu vts vti vtr", &[b"# vtk DataFile"], MESHIO);
const GLTF: Foreign = ("a glTF file", "gltf glb", &[b"glTF\x02\0", b"glTF\x01\0"], SCENE);
const THREE_MF: Foreign = ("a 3MF file", "3mf", &[], SCENE);
const TAR: Foreign = ("a tar archive", "tar tgz", &[], "unpack it first");

const ALL: &[Foreign] = &[
    SDF,
    GRO,
    MOL2,
    VTK,
    GLTF,
    THREE_MF,
    TAR,
    ("a CML file", "cml", &[], OPEN_BABEL),
    ("a Gaussian file", "gjf fchk", &[b"%chk="], OPEN_BABEL),
    ("a LAMMPS dump", "lammpstrj", &[b"ITEM: TIME", b"ITEM: UNITS"], ASE),
    ("a VASP structure", "poscar vasp", &[], ASE),
    ("a binary trajectory", "dcd xtc trr", &[b"T\0\0\0CORD"], TRAJECTORY),
    ("a BinaryCIF or MMTF file", "bcif mmtf", &[], GEMMI),
    ("a Gmsh file", "msh", &[b"$MeshFormat"], MESHIO),
    ("a Medit mesh", "meshb", &[b"MeshVersionFormatted"], MESHIO),
    ("a LAS or LAZ scan", "las laz", &[b"LASF"], SCAN),
    ("an E57 scan", "e57", &[b"ASTM-E57"], SCAN),
    ("a PTX scan", "ptx", &[], SCAN),
    ("a STEP file", "step stp", &[b"ISO-10303-21"], CAD),
    ("an IGES file", "iges igs", &[], CAD),
    ("a DXF or DWG drawing", "dxf dwg", &[], CAD),
    ("a CAD program's own file", "sldprt ipt f3d fcstd 3dm brep x_t", &[], CAD),
    ("an AMF file", "amf", &[], SCENE),
    ("an FBX file", "fbx", &[b"Kaydara FBX", b"; FBX"], SCENE),
    ("a COLLADA file", "dae", &[], SCENE),
    ("a VRML or X3D file", "wrl vrml x3d", &[b"#VRML"], SCENE),
    ("a USD file", "usd usda usdc usdz", &[b"#usda", b"PXR-USDC"], SCENE),
    ("a Blender or 3DS file", "blend 3ds", &[b"BLENDER-v"], SCENE),
    ("an HDF5 file", "h5 hdf5", &[b"\x89HDF"], ARRAY),
    ("a MATLAB file", "", &[b"MATLAB 5.0", b"MATLAB 7.3"], ARRAY),
    ("a Parquet file", "parquet", &[b"PAR1\x15"], ARRAY),
    ("an Excel workbook", "", &[b"\xD0\xCF\x11\xE0"], "save the sheet as CSV"),
    ("a zip archive, such as .xlsx or .npz", "", &[b"PK\x03\x04"], ARRAY),
    ("a gzip file within another, or a damaged one", "", &[b"\x1F\x8B"], "unpack it first"),
    (
        "a bzip2, xz or Zstandard archive",
        "",
        &[b"BZh91AY", b"\xFD7zXZ", b"(\xB5/\xFD"],
        "unpack it",
    ),
];

fn refuse(found: Option<&Foreign>) -> Result<()> {
    match found {
        Some((name, _, _, way)) => {
            invalid!(Place::File, "this is {name}, which is not read; {way}")
        }
        None => Ok(()),
    }
}

pub(crate) fn refuse_extension(path: &Path) -> Result<()> {
    let Some(extension) = format::extension(path).filter(|extension| !extension.is_empty()) else {
        return Ok(());
    };
    refuse(ALL.iter().find(|format| is_one_of(extension.as_encoded_bytes(), format.1)))
}

/// Refuses a file that starts with `head`, if that is the start of such a format.
pub(crate) fn refuse_content(head: &[u8]) -> Result<()> {
    let holds = |text: &[u8]| memchr::memmem::find(head, text).is_some();
    let line = |index: usize| split_lines(head).nth(index).unwrap_or_default().trim_ascii_end();
    let starts_with = |byte: u8| head.trim_ascii_start().first() == Some(&byte);
    // A title, the count, and then the residue's number and name before three fixed-point fields.
    let is_gro = number::whole(line(1).trim_ascii()).is_some()
        && [24, 32, 40].iter().all(|&at| line(2).get(at) == Some(&b'.'))
        && line(2)[4].is_ascii_digit()
        && line(2)[5..15].iter().any(u8::is_ascii_alphabetic);
    refuse(if line(3).ends_with(b" V2000") || line(3).ends_with(b" V3000") {
        Some(&SDF)
    } else if split_lines(head).any(|line| line.starts_with(b"@<TRIPOS>")) {
        Some(&MOL2)
    } else if is_gro {
        Some(&GRO)
    } else if starts_with(b'<') && holds(b"<VTKFile") {
        Some(&VTK)
    } else if starts_with(b'{') && (holds(b"\"asset\"") || holds(b"\"accessors\"")) {
        Some(&GLTF)
    } else if head.starts_with(b"PK\x03\x04") && holds(b"3D/") {
        Some(&THREE_MF)
    } else if matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) && head.contains(&0) {
        Some(&TAR)
    } else {
        ALL.iter().find(|format| format.2.iter().any(|start| head.starts_with(start)))
    })
}
