//! Reading and replacing files.

use std::fs;

use curveyard::formats::{FileError, read_scene, write_scene};
use tempfile::tempdir;

use super::{HARBOUR, read};

#[test]
fn saving_replaces_the_file_and_leaves_nothing_else() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("harbour.curves.json");
    fs::write(&file, "old".repeat(9999)).unwrap();
    write_scene(&file, &read(HARBOUR)).unwrap();
    assert_eq!(read_scene(&file).unwrap().scene, read(HARBOUR));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_refused_save_leaves_the_old_file_whole() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("a.json");
    fs::write(&file, "old").unwrap();
    let mut bad = read(HARBOUR);
    bad.curves.clear();
    assert!(matches!(
        write_scene(&file, &bad),
        Err(FileError::Content { .. })
    ));

    let mut permissions = fs::metadata(&file).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&file, permissions).unwrap();
    assert!(
        write_scene(&file, &read(HARBOUR))
            .unwrap_err()
            .to_string()
            .contains("read-only")
    );
    assert_eq!(fs::read(&file).unwrap(), b"old");
}

#[test]
fn errors_name_the_path_that_was_given() {
    let folder = tempdir().unwrap();
    for path in [
        folder.path().to_owned(),
        folder.path().join("missing/a.json"),
    ] {
        for error in [
            read_scene(&path).unwrap_err(),
            write_scene(&path, &read(HARBOUR)).unwrap_err(),
        ] {
            let message = error.to_string();
            assert!(
                message.contains(path.to_str().unwrap()) && !message.contains(".curveyard-"),
                "{message}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempdir().unwrap();
    let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
    symlink("file", &link).unwrap();
    write_scene(&link, &Default::default()).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    write_scene(&link, &read(HARBOUR)).unwrap();
    assert!(link.is_symlink());
    assert_eq!(read_scene(&file).unwrap().scene, read(HARBOUR));
    assert_eq!(
        fs::metadata(&file).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

#[cfg(unix)]
#[test]
fn every_hard_link_sees_the_saved_scene() {
    let folder = tempdir().unwrap();
    let [file, twin] = ["file", "twin"].map(|name| folder.path().join(name));
    fs::write(&file, "old".repeat(9999)).unwrap();
    fs::hard_link(&file, &twin).unwrap();
    write_scene(&file, &read(HARBOUR)).unwrap();
    assert_eq!(read_scene(&twin).unwrap().scene, read(HARBOUR));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn the_owner_and_the_group_are_kept() {
    use std::os::unix::fs::{MetadataExt, chown};

    let folder = tempdir().unwrap();
    let file = folder.path().join("file");
    fs::write(&file, "old").unwrap();
    // Only root can give a file away. For others it stays their own.
    chown(&file, Some(4321), Some(8765)).ok();
    let owner = || fs::metadata(&file).map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    write_scene(&file, &read(HARBOUR)).unwrap();
    assert_eq!(owner(), before);
}
