//! Measurements, their targets, and the table of them.

use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Target {
    /// The reference takes at least this many times as long.
    TimesFaster(f64),
    /// The value is at most this many times the reference.
    AtMostTimes(f64),
    AtLeastTimes(f64),
    AtMost(f64),
    /// There is no target, and the value is only reported.
    None,
}

#[derive(Serialize)]
pub struct Row {
    pub name: String,
    pub unit: &'static str,
    pub value: f64,
    pub reference_name: Option<&'static str>,
    pub reference: Option<f64>,
    pub target: Target,
    /// The ratio or value that is compared with the target. It is `None` if a needed reference is missing.
    pub result: Option<f64>,
    pub met: Option<bool>,
    /// How the work differs from the reference's, or what else the figure needs beside it.
    pub note: Option<String>,
}

impl Row {
    pub fn new(
        name: impl ToString,
        value: f64,
        unit: &'static str,
        against: Option<(&'static str, f64)>,
        target: Target,
    ) -> Self {
        let (reference_name, reference) = against.unzip();
        let result = match target {
            Target::TimesFaster(_) => reference.map(|reference| reference / value),
            Target::AtMostTimes(_) | Target::AtLeastTimes(_) | Target::None => {
                reference.map(|reference| value / reference)
            }
            Target::AtMost(_) => Some(value),
        };
        let met = result.and_then(|result| match target {
            Target::TimesFaster(least) | Target::AtLeastTimes(least) => Some(result >= least),
            Target::AtMostTimes(most) | Target::AtMost(most) => Some(result <= most),
            Target::None => None,
        });
        Self {
            name: name.to_string(),
            unit,
            value,
            reference_name,
            reference,
            target,
            result,
            met,
            note: None,
        }
    }

    pub fn noting(self, note: impl ToString) -> Self {
        Self { note: Some(note.to_string()), ..self }
    }

    fn cells(&self) -> [String; 6] {
        let amount = |value: f64| {
            format!("{value:.*} {}", if value < 10.0 && value.fract() != 0.0 { 2 } else { 0 }, self.unit)
        };
        let (target, times) = match self.target {
            Target::TimesFaster(least) => (format!("≥ {least}× faster"), "× faster"),
            Target::AtMostTimes(most) => (format!("≤ {most}×"), "×"),
            Target::AtLeastTimes(least) => (format!("≥ {least}×"), "×"),
            Target::AtMost(most) => (format!("≤ {most}"), ""),
            Target::None => (String::new(), "×"),
        };
        let reference =
            self.reference_name.zip(self.reference).map(|(name, value)| format!("{name}: {}", amount(value)));
        let ratio = self
            .result
            .filter(|_| self.reference.is_some() && !matches!(self.target, Target::AtMost(_)))
            .map(|ratio| format!("{ratio:.2}{times}"));
        let unjudged = if target.is_empty() { "" } else { "not compared" };
        let verdict = self.met.map_or(unjudged, |met| if met { "met" } else { "MISSED" });
        [
            self.note.as_ref().map_or(self.name.clone(), |note| format!("{} ({note})", self.name)),
            amount(self.value),
            reference.unwrap_or_default(),
            ratio.unwrap_or_default(),
            target,
            verdict.into(),
        ]
    }
}

/// Formats the rows as a Markdown table with aligned columns.
pub fn table(rows: &[Row]) -> String {
    let mut lines = vec![["Case", "Measured", "Against", "Ratio", "Target", "Result"].map(String::from)];
    lines.extend(rows.iter().map(Row::cells));
    let widths: [_; 6] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0)
    });
    lines.insert(1, widths.map(|width| "-".repeat(width)));
    let line = |cells: &[String; 6]| {
        let padded: Vec<_> = cells.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        format!("| {} |", padded.join(" | "))
    };
    lines.iter().map(line).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missed_target_is_reported_as_missed() {
        let rows = [10.0, 30.0]
            .map(|ours| Row::new("frame", ours, "ms", Some(("Bevy", 200.0)), Target::TimesFaster(10.0)));
        assert_eq!(rows.each_ref().map(|row| row.met), [Some(true), Some(false)]);
        assert!(table(&rows).ends_with("| 6.67× faster  | ≥ 10× faster | MISSED |"));
    }
}
