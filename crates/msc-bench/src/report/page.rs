//! The report as one HTML page without scripts or outside files, and its tables as Markdown.

use super::Report;
use super::figures::Figure;
use super::tables::Table;

const STYLE: &str = "
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1040px; margin: 2em auto; padding: 0 1em }
h2 { margin: 2em 0 .3em; font-size: 1.25em }
svg { max-width: 100%; height: auto }
table { border-collapse: collapse; font-size: 14px }
th, td { text-align: left; vertical-align: top; padding: .3em 1em .3em .4em; border-bottom: 1px solid #ddd }
.note { color: #555 }
td:first-child { max-width: 22em }
.agree { background: #dcf2dc }
.disagree, .error { background: #fbdcd9 }
.warning { background: #fff3cd }
p.error, p.warning { padding: .4em .8em }
";

pub(super) fn html(report: &Report<'_>, figures: &[Figure], tables: &[Table]) -> String {
    let paper = if figures.is_empty() {
        ""
    } else {
        "<p>To lay beside Buchin et al., <i>Minimum Scan Cover and Variants: Theory and Experiments</i> (SEA 2021). The \
         four figures follow the paper's. After them come the <a href=\"#table-0\">methods</a> and the findings.</p>\n"
    };
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>Minimum Scan Cover: experiments</title>\n\
         <style>{STYLE}</style>\n<h1>Minimum Scan Cover: experiments</h1>\n\
         {paper}<p>{}</p>\n",
        escape(&report.summary())
    );
    for (class, lines) in [("error", report.contradictions()), ("warning", report.warnings())] {
        page.extend(lines.iter().map(|line| format!("<p class=\"{class}\"><b>{class}:</b> {}</p>\n", escape(line))));
    }
    for Figure { title, caption, svg, .. } in figures {
        page += &format!("<h2>{title}</h2>\n<p class=\"note\">{caption}</p>\n{svg}\n");
    }
    for (number, Table { title, note, head, rows }) in tables.iter().enumerate() {
        page +=
            &format!("<h2 id=\"table-{number}\">{title}</h2>\n<p class=\"note\">{}</p>\n<table>\n<tr>", escape(note));
        page.extend(head.iter().map(|cell| format!("<th>{}</th>", escape(cell))));
        for row in rows {
            page += "</tr>\n<tr>";
            for cell in row {
                let class = ["agree", "disagree"].into_iter().find(|verdict| cell.starts_with(verdict));
                let class = class.map(|class| format!(" class=\"{class}\"")).unwrap_or_default();
                page += &format!("<td{class}>{}</td>", escape(cell).replace("; ", ";<br>"));
            }
        }
        page += "</tr>\n</table>\n";
    }
    page + "</html>\n"
}

pub(super) fn markdown(report: &Report<'_>, tables: &[Table]) -> String {
    let mut text = format!("{}\n", report.summary());
    text.extend(report.contradictions().iter().chain(report.warnings()).map(|line| format!("\n> {}\n", plain(line))));
    let line =
        |cells: &Vec<String>| format!("| {} |\n", cells.iter().map(|it| plain(it)).collect::<Vec<_>>().join(" | "));
    for Table { title, note, head, rows } in tables {
        text += &format!("\n### {title}\n\n");
        if !note.is_empty() {
            text += &format!("{}\n\n", plain(note));
        }
        text += &format!("{}{}|\n", line(head), "|---".repeat(head.len()));
        text.extend(rows.iter().map(line));
    }
    text
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Text that Markdown leaves as it is, on one line.
fn plain(text: &str) -> String {
    let escaped = |c: char| match c {
        '\\' | '|' | '<' | '&' | '[' | '*' | '_' | '`' | '~' => format!("\\{c}"),
        c if c.is_control() => " ".to_owned(),
        c => c.to_string(),
    };
    text.chars().map(escaped).collect()
}
