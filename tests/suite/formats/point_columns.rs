//! Which columns and rows of a point list are its points.

use curveyard::formats::{Loaded, read_bytes};

use crate::support::{assert_close, points};

/// Two steps of 50.
const PEAK: [(f64, f64); 3] = [(0.0, 0.0), (30.0, 40.0), (60.0, 0.0)];

fn reads_as(text: &str, expected: &[(f64, f64)]) -> Loaded {
    let loaded = read_bytes(text).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    let anchors: Vec<_> = loaded.scene.curves[0].curve.anchors().collect();
    assert_eq!(anchors, points(expected), "{text:?}");
    loaded
}

fn notes(text: &str) -> String {
    read_bytes(text).expect("it is a list").notes.join("\n")
}

#[test]
fn a_header_beats_guesses_about_separators_and_comments() {
    for text in [
        "id,x,y,tags\n1,0,0,a|3|4\n2,30,40,b|5|6\n3,60,0,c|7|9",
        "x,y,tags\n0,0,a;3;4\n30,40,b;5;6\n60,0,c;7;9",
        "x,y,note\n0,0,a 1 2 3 b\n30,40,a 1 2 3 b\n60,0,a 1 2 3 b",
        "x;y;note\n0;0;a\t1\t2\n30;40;a\t1\t2\n60;0;a\t1\t2",
        "# x,y,tags\n0,0,a|3|4\n30,40,b|5|6\n60,0,c|7|9",
        "x\ty\n0\t0\n30\t\t40\n60\t0",
        "colour,x,y\nred,0,0\n\"#00ff00\",30,40\nblue,60,0",
        "colour,x,y\n\"#ff0000\",0,0\n# halfway\n\"#00ff00\",30,40\n\"#0000ff\",60,0",
        "#,x,y\n1,0,0\n2,30,40\n3,60,0",
        "method,x,y\nmean,0,0\nmean,30,40\nmean,60,0",
    ] {
        assert_eq!(reads_as(text, &PEAK).notes, [""; 0], "{text:?}");
    }
    for (text, note) in [
        (
            "colour,x,y\n#f00,0,0\n#0f0,30,40\n#00f,60,0",
            "read as points: 3",
        ),
        ("link,x,y\n//a,0,0\n//b,30,40\nc,60,0", "read as points: 2"),
        (
            "id,x,y\n1,0,0\n#2,9,9\n3,30,40\n4,60,0",
            "skipped as comments: 1",
        ),
        (
            "name,x,y\na,0,0\n# b,9,9\nc,30,40\nd,60,0",
            "skipped as comments: 1",
        ),
        ("x,y\n0,0\n#9,9\n30,40\n60,0", "skipped as comments: 1"),
        ("2024,12\ny,x\n0,0\n40,30\n0,60", "title: `2024,12`"),
        (
            "a;1;2\nb;1;2\nc;1;2\nd;1;2\nx,y\n0,0\n30,40\n60,0",
            "with 3 more",
        ),
        ("u,v,tags\n0,0,a|3|4\n30,40,b|5|6\n60,0,c|7|9", "u,v,tags"),
    ] {
        let notes = reads_as(text, &PEAK).notes.concat();
        assert!(notes.contains(note), "{text:?}: {notes}");
    }
}

#[test]
fn a_commented_out_row_is_skipped_with_a_note() {
    for text in [
        "time,x,y\n2024-05-01T12:00:00,0,0\n#2024-05-01T12:00:01,9999,9999\n\
         2024-05-01T12:00:02,30,40\n2024-05-01T12:00:03,60,0",
        "name,x,y\na,0,0\n//b,99,99\nc,30,40\nd,60,0",
        "name x y\n%z 99 99\na 0 0\nc 30 40\nd 60 0",
        "name,x,y\nA01,0,0\n#A02,99,99\nA03,30,40\nA04,60,0",
        "colour,x,y\nred,0,0\n#00ff00,30,40\n#green,99,99\nblue,60,0",
        "colour,x,y\n#f00,0,0\n##ff0,99,99\n#0f0,30,40\n#00f,60,0",
        "id,x,y\n#1,0,0\n//#2,99,99\n#3,30,40\n#4,60,0",
    ] {
        let notes = reads_as(text, &PEAK).notes.concat();
        assert!(
            notes.contains("skipped as comments: 1"),
            "{text:?}: {notes}"
        );
    }
    // Half of the rows are not most of them.
    reads_as(
        "name,x,y\n#p,9,9\n#q,8,8\n#r,7,7\na,0,0\nb,30,40\nc,60,0",
        &PEAK,
    );
}

#[test]
fn a_mark_is_counted_over_the_whole_file() {
    let text = format!(
        "name,x,y\n{}{}",
        "#old,9,9\n".repeat(150),
        "new,1,2\n".repeat(200)
    );
    reads_as(&text, &[(1.0, 2.0); 200]);
}

#[test]
fn metadata_that_mentions_x_and_y_is_a_title() {
    for text in [
        "Scale X,Scale Y\n1,1\nx,y\n0,0\n30,40\n60,0",
        "Scale X,Scale Y\n1,1\n2,2\nball_y,ball_x\n0,0\n40,30\n0,60",
        "origin x,origin y\n100,200\nt,x,y\n0,0,0\n1,30,40\n2,60,0",
        "origin x,origin y\n100,200\neasting,northing\n0,0\n30,40\n60,0",
        "center x,center y\n100,200\nt,px,py\n0,0,0\n1,30,40\n2,60,0",
        "origin x,origin y\n1,2\nscale x,scale y\n3,4\nx,y\n0,0\n30,40\n60,0",
    ] {
        let notes = reads_as(text, &PEAK).notes.concat();
        assert!(notes.contains("skipped as a title"), "{text:?}: {notes}");
    }
    for (text, line) in [
        ("x,y\n1,1\nx,y\n2,2\n3,3", 3),
        ("east,north\n1,1\n2,2\norigin x,origin y\n3,3\n4,4", 4),
        ("ball_x,ball_y\n1,1\n2,2\n3,3\n4,4\nt,x,y\n0,5,5\n1,6,6", 6),
    ] {
        assert_eq!(read_bytes(text).unwrap_err().line, Some(line), "{text:?}");
    }
}

#[test]
fn a_pair_that_is_not_bare_wins_with_a_note_of_its_rival() {
    for (header, has_rival) in [
        ("t,Tx,Ty,easting,northing", false),
        ("t,T_x,T_y,easting,northing", false),
        ("t,robot_x,robot_y,x,y", false),
        ("t,offset_x,z,px,py", false),
        ("t,px,py,ball_x,ball_y", true),
        ("t,px,py,pos_x,pos_y", true),
        ("t,a_x,a_y,p_x,p_y", true),
        ("t,robot_x,robot_y,goal_pos_x,goal_pos_y", true),
        ("t,target_x,target_y,location.x,location.y", true),
        ("t,gps_long,lat,goal_x,goal_y", true),
    ] {
        let text = format!("{header}\n0,3,4,0,0\n1,5,6,30,40\n2,7,8,60,0");
        let notes = reads_as(&text, &PEAK).notes;
        assert_eq!(notes.len(), usize::from(has_rival), "{header}");
        assert_eq!(
            notes.concat().contains("`--columns 2,3`"),
            has_rival,
            "{header}"
        );
    }
    reads_as("tx,ty,lon,lat\n3,4,0,0\n5,6,30,40\n7,8,60,0", &PEAK);
}

#[test]
fn a_header_among_the_points_makes_no_title_of_them() {
    let error = read_bytes("1,1\n2,2\n3,3\n4,4\nx,y\n5,5\n6,6").unwrap_err();
    assert_eq!(error.line, Some(5));
}

#[test]
fn a_position_is_preferred_to_other_vectors() {
    for header in [
        "time,vel_x,vel_y,pos_x,pos_y",
        "time,VelocityX,VelocityY,PositionX,PositionY",
        "t,vx,vy,px,py",
        "t,xvel,yvel,xpos,ypos",
        "t,acc_x,acc_y,ball_x,ball_y",
        "t,x (m/s),y (m/s),x (m),y (m)",
        "t,lat_acc,long_acc,x_px,y_px",
        "t,rx,tx,easting,northing",
        "t,lat,lon,easting,northing",
        "# timestamp,qx,qy,tx,ty",
        "#timestamp,v_RS_R_x [m s^-1],v_RS_R_y [m s^-1],p_RS_R_x [m],p_RS_R_y [m]",
        "%time,field.pose.orientation.x,field.pose.orientation.y,field.pose.position.x,field.pose.position.y",
        "t,/odom/twist/twist/linear/x,/odom/twist/twist/linear/y,/odom/pose/pose/position/x,/odom/pose/pose/position/y",
        "t,transform.rotation.x,transform.rotation.y,transform.translation.x,transform.translation.y",
    ] {
        let text = format!("{header}\n0,3,4,0,0\n1,5,6,30,40\n2,7,8,60,0");
        assert_eq!(reads_as(&text, &PEAK).notes, [""; 0], "{header}");
    }
    assert!(notes("t,vel_x,vel_y\n0,1,2\n1,3,4").contains("names no position"));
}

#[test]
fn degrees_are_read_with_a_note() {
    for header in [
        "id,lat,long",
        "id,lat,gps_long",
        "id,gps_lat,long",
        "id,Latitude,Longitude",
        "%time,field.latitude,field.longitude",
    ] {
        let text = format!("{header}\n1,10.00,20.00\n2,10.03,20.04");
        let notes = reads_as(&text, &[(20.0, 10.0), (20.04, 10.03)]).notes;
        assert!(
            notes.concat().contains("degrees are not projected"),
            "{header}"
        );
    }
    reads_as("North long loop\n0 0\n30 40\n60 0", &PEAK);
}

#[test]
fn a_lednicer_airfoil_is_one_outline() {
    let surfaces = "0.0 0.0\n0.3 0.07\n0.7 0.04\n1.0 0.0\n\n0.0 0.0\n0.3 -0.03\n0.7 -0.02\n1.0 0.0";
    let outline = [
        (1.0, 0.0),
        (0.7, 0.04),
        (0.3, 0.07),
        (0.0, 0.0),
        (0.3, -0.03),
        (0.7, -0.02),
        (1.0, 0.0),
    ];
    let loaded = reads_as(&format!("TEST WING\n  4.  4.\n\n{surfaces}"), &outline);
    let path = loaded.scene.curves[0].curve.path().unwrap();
    assert_close(path.length(), 2.014, 1e-3);
    let miscounted = reads_as(&format!("WING\n5 4\n{surfaces}"), &outline);
    assert!(miscounted.notes.concat().contains("there are 4 and 4"));
    let in_percent = [(100.0, 0.0), (40.0, 9.0), (0.0, 0.0), (100.0, -1.0)];
    reads_as("3 2\n0 0\n40 9\n100 0\n0 0\n100 -1", &in_percent);
    // Its first point happens to add up to the number of the others.
    let plain = [(2.0, 2.0), (0.0, 0.0), (9.0, 0.0), (0.0, 5.0), (9.0, 5.0)];
    reads_as("2 2\n0 0\n9 0\n0 5\n9 5", &plain);
}

#[test]
fn a_coordinate_that_never_changes_gets_a_note_if_another_column_does() {
    for (text, column, flag) in [
        ("0,0,0\n30,0,40\n60,0,0", 2, "`--columns 1,3`"),
        ("t,x,y,z\n0,0,1,0\n1,30,1,40", 3, "`--columns 2,4`"),
        ("7 0 0\n7 30 40", 1, "`--columns 2,3`"),
    ] {
        let notes = notes(text);
        let cause = format!("column {column} never changes");
        assert!(notes.contains(&cause) && notes.contains(flag), "{notes}");
    }
    assert_eq!(notes("t,x,y,z\n0,0,1,5\n1,30,1,5"), "");
}

#[test]
fn closing_is_offered_only_where_the_ends_are_about_a_step_apart() {
    let arc = |count: u32| -> String {
        let angles = (0..count).map(|step| f64::from(step * 10).to_radians());
        angles
            .map(|angle| format!("{:.4},{:.4}\n", angle.cos(), angle.sin()))
            .collect()
    };
    assert!(notes(&arc(36)).contains("`--closed`"));
    for count in [3, 18, 33, 37] {
        assert_eq!(notes(&arc(count)), "", "{count} points");
    }
}

#[test]
fn a_header_of_column_numbers_is_no_point() {
    let text = ",0,1\n0,10,20\n1,30,40\n2,35,45";
    let loaded = reads_as(text, &[(0.0, 10.0), (1.0, 30.0), (2.0, 35.0)]);
    let notes = loaded.notes.join("\n");
    assert!(
        notes.contains("column numbers") && notes.contains("--columns"),
        "{notes}"
    );
}
