use msc_io::{read_path, read_solution};

use crate::*;

fn encoded(text: &str, encoding: &'static encoding_rs::Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

fn saved_copies(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let each = |edit: fn(&str) -> String| text.lines().map(edit).collect::<String>().into_bytes();
    vec![
        ("mark", marked.clone().into_bytes()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("Windows-1252", encoded(text, encoding_rs::WINDOWS_1252)),
        ("CRLF", each(|line| format!("{line}\r\n"))),
        ("CR", each(|line| format!("{line}\r"))),
        ("blanks", each(|line| format!("\n  {line} \t\n \n"))),
        ("mail", each(|line| format!("> {line}\n"))),
        ("title", format!("[Draft] Survey of 2026, part 1\n\n{text}").into_bytes()),
        ("fence", format!("```text\n{text}```\n").into_bytes()),
        ("no last line end", text.trim_end().into()),
        ("Ctrl-Z", format!("{text}\x1a").into_bytes()),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_instance() {
    for (name, _) in FIXTURES {
        let text = fixture(name);
        for (way, bytes) in saved_copies(&text) {
            let imported =
                read_bytes("file", &bytes, &options()).unwrap_or_else(|error| panic!("{name}, {way}: {error}"));
            assert_eq!(imported.instance(), read(&text).instance(), "{name}, {way}");
        }
    }
}

#[test]
fn letter_case_does_not_change_the_geometry() {
    for (name, _) in FIXTURES {
        let text = fixture(name);
        for changed in [text.to_lowercase(), text.to_uppercase().replace("FALSE", "false")] {
            assert_eq!(read(&changed).instance().fingerprint(), read(&text).instance().fingerprint(), "{name}");
        }
    }
}

#[test]
fn semicolons_with_decimal_commas_give_the_same_instance() {
    for text in ["kite.csv", "orbits.csv"].map(fixture) {
        assert_eq!(read(&text.replace(',', ";").replace('.', ",")).instance(), read(&text).instance());
    }
}

#[test]
fn a_code_page_is_guessed_aloud_unless_it_is_declared_or_chosen() {
    let read = |bytes: &[u8], options| read_bytes("file", bytes, &options).unwrap();
    let russian = read(&encoded("name,x,y\nНижний Новгород,0,0\n", encoding_rs::WINDOWS_1251), options());
    assert_eq!(labels(&russian), ["Нижний Новгород"]);
    assert_warns(&russian, &["line 2", "windows-1251", "--encoding"]);

    let polish = encoded("name,x,y\nŁęka,0,0\n", encoding_rs::ISO_8859_2);
    let chosen = read(&polish, options().with_encoding("latin2".parse().unwrap()));
    assert_eq!((labels(&chosen), chosen.warnings().len()), (vec!["Łęka"], 0));

    let xml = fixture("kite.graphml").replace("UTF-8", "ISO-8859-2").replace("Côte", "Łęka");
    assert_eq!(labels(&read(&encoded(&xml, encoding_rs::ISO_8859_2), options()))[2], "Łęka");
    assert_eq!(labels(&read(&["name,x,y\nÄÖÜ,0,0\n".as_bytes(), b"\xe9,1,1"].concat(), options())), ["ÄÖÜ", "é"]);
}

#[test]
fn files_are_read_from_disk_and_errors_name_them() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("towers.txt");
    assert!(read_path(&path, &options()).unwrap_err().to_string().contains("towers.txt: cannot read"));
    std::fs::write(&path, fixture("kite.csv")).unwrap();
    assert_eq!(read_path(&path, &options()).unwrap().instance().name(), "towers");
    for (way, bytes) in saved_copies("{\"Times\": [0, \"1.5\"]}\n") {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(read_solution(&path).unwrap().schedule(), msc_model::Schedule::from_times([0.0, 1.5]), "{way}");
    }
    std::fs::File::create(&path).unwrap().set_len(msc_io::MAX_FILE_SIZE as u64 + 1).unwrap();
    assert!(read_path(&path, &options()).unwrap_err().cause().contains("limit"));
}
