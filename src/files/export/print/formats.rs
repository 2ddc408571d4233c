//! Binary STL, and 3MF with colours.

use std::collections::BTreeSet;
use std::io::{self, BufWriter, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Printable;
use crate::platform::progress;

const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;
const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;
const MODEL: &str = r#"<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02">"#;
const XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

impl Printable {
    pub fn write_stl(&self, mut out: &mut dyn Write) -> io::Result<()> {
        progress::begin("Writing triangles", self.triangles.len());
        let facets = self.triangles.iter().enumerate().map(|(index, (corners, _))| {
            progress::reach(index);
            let [a, b, c] = corners.map(|corner| self.points[corner as usize]);
            let normal = stl_io::Vector::new((b - a).cross(c - a).normalize_or_zero().into());
            stl_io::Triangle { normal, vertices: [a, b, c].map(|corner| stl_io::Vector::new(corner.into())) }
        });
        stl_io::write_stl(&mut out, facets)?;
        progress::check().map_err(io::Error::other)
    }

    /// Writes a 3MF file. The XML is written here because the `threemf` crate cannot give a triangle a colour.
    pub fn write_3mf(&self, out: &mut dyn Write, name: &str) -> io::Result<()> {
        let (mut archive, options) = (
            ZipWriter::new(Cursor::new(Vec::new())),
            SimpleFileOptions::default().compression_level(Some(3)),
        );
        for (path, text) in [("[Content_Types].xml", CONTENT_TYPES), ("_rels/.rels", RELATIONSHIPS)] {
            archive.start_file(path, options)?;
            writeln!(archive, "{XML}\n{text}")?;
        }
        archive.start_file("3D/3dmodel.model", options)?;
        let mut model = BufWriter::with_capacity(1 << 16, &mut archive);
        self.write_model(&mut model, name)?;
        model.into_inner()?;
        out.write_all(archive.finish()?.get_ref())
    }

    fn write_model(&self, out: &mut dyn Write, name: &str) -> io::Result<()> {
        progress::begin("Writing triangles", self.points.len() + self.triangles.len());
        writeln!(out, "{XML}\n{MODEL}")?;
        writeln!(out, "<metadata name=\"Application\">Sunset Blocks</metadata>\n<resources>")?;
        // The format allows no empty mesh.
        if self.triangles.is_empty() {
            return writeln!(out, "</resources>\n<build/>\n</model>");
        }
        let colors = Vec::from_iter(BTreeSet::from_iter(self.triangles.iter().map(|(_, color)| *color)));
        // Bambu Studio and Orca read colours from a colour group, and not from base materials.
        writeln!(out, "<m:colorgroup id=\"1\">")?;
        for color in &colors {
            writeln!(out, "<m:color color=\"{}FF\"/>", color.to_string().to_uppercase())?;
        }
        let name = escaped(name);
        writeln!(
            out,
            "</m:colorgroup>\n<object id=\"2\" type=\"model\" name=\"{name}\" pid=\"1\" pindex=\"0\">\n<mesh>\n<vertices>"
        )?;
        for (index, point) in self.points.iter().enumerate() {
            progress::step(index).map_err(io::Error::other)?;
            writeln!(out, "<vertex x=\"{}\" y=\"{}\" z=\"{}\"/>", point.x, point.y, point.z)?;
        }
        writeln!(out, "</vertices>\n<triangles>")?;
        for (index, ([a, b, c], color)) in self.triangles.iter().enumerate() {
            progress::step(self.points.len() + index).map_err(io::Error::other)?;
            let color = colors.partition_point(|other| other < color);
            writeln!(out, "<triangle v1=\"{a}\" v2=\"{b}\" v3=\"{c}\" pid=\"1\" p1=\"{color}\"/>")?;
        }
        writeln!(
            out,
            "</triangles>\n</mesh>\n</object>\n</resources>\n<build>\n<item objectid=\"2\"/>\n</build>\n</model>"
        )
    }
}

/// Escapes text for an XML attribute. Characters that XML cannot hold become spaces.
fn escaped(text: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, " ").replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}
