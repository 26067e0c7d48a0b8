//! Files that are either whole or untouched.

use std::fs;

use msc_export::write_atomically;

#[test]
fn writing_replaces_the_file_and_leaves_nothing_else() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("out");
    write_atomically(&path, b"first and longer").unwrap();
    write_atomically(&path, b"second").unwrap();
    assert!(write_atomically(directory.path(), b"").is_err());
    assert!(write_atomically(&directory.path().join("missing/out"), b"").is_err());
    assert_eq!(fs::read(&path).unwrap(), b"second");
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn writing_keeps_permissions_and_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let directory = tempfile::tempdir().unwrap();
    let [link, target, plain] = ["link", "target", "plain"].map(|name| directory.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    symlink("target", &link).unwrap();
    write_atomically(&link, b"new").unwrap();
    fs::write(&plain, b"").unwrap();
    assert_eq!(mode(&target), mode(&plain));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    write_atomically(&link, b"again").unwrap();
    assert_eq!((link.is_symlink(), mode(&target), fs::read(&target).unwrap()), (true, 0o640, b"again".to_vec()));
}
