//! Which columns are the coordinates and the radius.

use shapeio::{Error, Note, Reader};

use crate::support::{assert_message, read};

#[track_caller]
fn positions(reader: &Reader, file: &str) -> Vec<usize> {
    let shape = reader.read_bytes(file.as_bytes()).unwrap();
    shape.columns.iter().map(|column| column.position).collect()
}

#[test]
fn x_y_and_z_are_the_coordinates_or_else_every_numeric_column() {
    for (file, expected) in [
        ("id,z,Y,x,mass\n1,2,3,4,5\n", &[4, 3, 2][..]),
        ("t,x (mm),y (mm),z (mm)\n1,2,3,4\n", &[2, 3, 4]),
        ("# id x y z\n1 2 3 4\n", &[2, 3, 4]),
        ("x,y,height,mass\n1,2,3,4\n", &[1, 2, 3, 4]),
        ("day,a,kind,b\n2024-01-02,1,oak,2\n", &[2, 4]),
        ("1 2 3 4 5\n", &[1, 2, 3, 4, 5]),
    ] {
        assert_eq!(positions(&Reader::new(), file), expected, "{file}");
    }
    assert_eq!(read("z,y,x\n1,2,3\n").coordinates, [3.0, 2.0, 1.0]);
}

#[test]
fn other_names_of_coordinates_count_and_an_index_does_not() {
    for (header, expected) in [
        ("index,axis-0,axis-1,size", &[2, 3][..]),
        ("p,Points:0,Points:1,Points:2", &[2, 3, 4]),
        ("area,centroid-2,centroid-1,centroid-0", &[4, 3, 2]),
        ("pos[0],pos[1],pos[2],mass", &[1, 2, 3]),
        ("t,Position X (µm),Position Y (µm),Position Z (µm)", &[2, 3, 4]),
        ("x_mm,y_mm,z_mm,t", &[1, 2, 3]),
        ("cx,cy,cz,mass", &[1, 2, 3]),
        ("vx,vy,vz,mass", &[1, 2, 3, 4]),
        ("ID,x,y,PointID", &[2, 3]),
        ("No.,a,b,node_index", &[2, 3]),
        ("node,a,b,atomid", &[2, 3]),
        ("x_index,y_index,a,b", &[1, 2, 3, 4]),
        ("a,b,refractive index,grid", &[1, 2, 3, 4]),
    ] {
        assert_eq!(
            positions(&Reader::new(), &format!("{header}\n1,2,3.5,4\n")),
            expected,
            "{header}"
        );
    }
    assert_eq!(positions(&Reader::new().with_columns(["id", "x"]), "id,x\n1,2\n"), [1, 2]);
}

#[test]
fn a_choice_by_name_or_position_overrides_both() {
    let file = b"x,y,z,Mass (kg)\n1,2,bad,4\n5,6,7,8\n";
    let shape = Reader::new().with_columns(["mass", "1"]).read_bytes(file).unwrap();
    assert_eq!(shape.coordinates, [4.0, 1.0, 8.0, 5.0]);
    assert_eq!(shape.columns[0].name.as_deref(), Some("Mass (kg)"));
}

#[test]
fn a_choice_that_the_file_cannot_meet_is_refused() {
    for (keys, cause) in [
        (["a", "d"], "no column is named \"d\": the names are \"a\", \"b\", \"b\""),
        (["a", "b"], "columns 2 and 3 are both named"),
        (["a", "1"], "chosen twice"),
        (["0", "1"], "from 1 to 3"),
        (["1", "4"], "from 1 to 3"),
    ] {
        let error = Reader::new().with_columns(keys).read_bytes(b"a,b,b\n1,2,3\n").unwrap_err();
        assert!(matches!(error, Error::Columns { .. }));
        assert_message(&error, "", cause);
    }
}

#[test]
fn colours_without_a_header_are_coordinates_with_a_note() {
    let file = "0.5 1.5 2.5 255 0 17\n3.5 4.5 5.5 12 80 200\n";
    assert_eq!((read(file).dimension, read(file).notes), (6, vec![Note::PointAttributes]));
    let chosen = Reader::new().with_columns([1, 2, 3]).read_bytes(file.as_bytes()).unwrap();
    assert_eq!((chosen.dimension, chosen.notes), (3, vec![]));
}

#[test]
fn the_radius_is_the_last_column_unless_one_is_named_so() {
    let balls = Reader::new().with_balls(true);
    let shape = balls.read_bytes(b"1,2,0.5\n3,4,0\n").unwrap();
    assert_eq!((shape.coordinates, shape.radii), (vec![1.0, 2.0, 3.0, 4.0], Some(vec![0.5, 0.0])));
    for (file, expected) in [
        ("x,y,z,size,name\n1,2,3,4,C\n", [1, 2, 3, 4]),
        ("r,x,y,z,charge\n1,2,3,4,-1\n", [2, 3, 4, 1]),
        ("x,y,z,vdw_radius,mass\n1,2,3,4,5\n", [1, 2, 3, 4]),
        ("x,y,z,Radius (nm),radius_error\n1,2,3,4,5\n", [1, 2, 3, 4]),
        ("id,cx,cy,cz,r,mass\n1,2,3,4,5,6\n", [2, 3, 4, 5]),
        ("x,y,z,size,mass\n1,2,3,4,5\n", [1, 2, 3, 4]),
        ("cx,cy,cz,cr\n1,2,3,4\n", [1, 2, 3, 4]),
        ("x0,y0,z0,r0\n1,2,3,4\n", [1, 2, 3, 4]),
        ("a,b,c,d\n1,2,3,4\n", [1, 2, 3, 4]),
        ("x1,x2,x3,x4\n1,2,3,4\n", [1, 2, 3, 4]),
        ("1\n\nC 0 0 0 1.7\n", [2, 3, 4, 5]),
    ] {
        assert_eq!(positions(&balls, file), expected, "{file}");
    }
    assert_eq!(positions(&balls.with_columns([3, 1]), "1,2,3\n"), [3, 1]);
}

#[test]
fn a_negative_or_missing_radius_is_refused() {
    for (file, place, cause) in [
        ("0,0,0,1\n2,0,0,-1\n", "line 2:", "the radius -1.0 in column 4 is negative"),
        ("1,2,3,NA\n2,3,4,NA\n", "line 2:", "should hold the radii"),
        ("x,y,z\n1,2,3\n", "", "need a radius"),
        ("x,y,z,r,g,b\n1,2,3,4,5,6\n", "", "need a radius"),
        ("x,y,z,diameter\n1,2,3,4\n", "", "need a radius"),
        ("x,y,z,mass\n1,2,3,4\n", "", "the name of column 4 (\"mass\") says"),
        ("x,y,z,q\n1,2,3,4\n", "", "need a radius"),
        ("x,y,z,angle_rad\n1,2,3,4\n", "", "need a radius"),
        ("a,b,temperature\n1,2,3\n", "", "need a radius"),
        ("1\n2\n", "", "at least two columns"),
    ] {
        let error = Reader::new().with_balls(true).read_bytes(file.as_bytes()).unwrap_err();
        assert_message(&error, place, cause);
    }
}
