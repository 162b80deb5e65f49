//! The fonts of a PNG. The built-in one makes every machine draw the same picture; the machine's
//! own are searched only for a character that it lacks.

use std::sync::LazyLock;

use fontdb::{Database, FaceInfo, Style, Weight};
use resvg::usvg::{Font, FontData, FontKey, FontResolver};
use skrifa::{FontRef, MetadataProvider};

/// Key `n` after it is the face of the machine with index `n - 1`.
const BUILT_IN: FontKey = FontKey(0);

/// The fonts beside the built-in one.
pub struct Fonts(LazyLock<Database>);

pub static FONTS: Fonts = Fonts(LazyLock::new(|| {
    let mut installed = Database::new();
    installed.load_system_fonts();
    installed
}));

impl Fonts {
    /// `text`, with each character that no font has spelt in Latin letters.
    pub fn drawable(&self, text: &str) -> String {
        let spelt = |c: char| {
            if c.is_ascii() || self.with(c, &[]).is_some() {
                c.to_string()
            } else {
                deunicode::deunicode_char(c).unwrap_or("?").trim_end().to_owned()
            }
        };
        text.chars().map(spelt).collect()
    }

    /// The plainest font that has `c`, besides those that are `used`.
    fn with(&self, c: char, used: &[FontKey]) -> Option<FontKey> {
        if !used.contains(&BUILT_IN) && has(dejavu::sans::regular(), 0, c) {
            return Some(BUILT_IN);
        }
        let mut faces: Vec<(&FaceInfo, FontKey)> = self.0.faces().zip((1..).map(FontKey)).collect();
        faces.sort_by_key(|(face, _)| {
            (
                face.style != Style::Normal,
                face.weight.0.abs_diff(Weight::NORMAL.0),
                &face.post_script_name,
            )
        });
        let found = faces.into_iter().filter(|(_, key)| !used.contains(key)).find(|(face, _)| {
            self.0.with_face_data(face.id, |data, index| has(data, index, c)) == Some(true)
        });
        found.map(|(_, key)| key)
    }
}

/// Whether the font has an outline for `c`. A font of coloured bitmaps has none.
fn has(font: &[u8], index: u32, c: char) -> bool {
    FontRef::from_index(font, index).is_ok_and(|font| {
        font.charmap().map(c).is_some_and(|glyph| font.outline_glyphs().get(glyph).is_some())
    })
}

impl FontResolver for Fonts {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(BUILT_IN)
    }

    fn select_fallback(&self, c: char, _: &Font, used: &[FontKey]) -> Option<FontKey> {
        self.with(c, used)
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let Some(index) = key.0.checked_sub(1) else {
            return Some(FontData::new(dejavu::sans::regular(), 0));
        };
        let face = self.0.faces().nth(index as usize)?;
        self.0.with_face_data(face.id, |data, index| FontData::new(data.to_vec(), index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_that_no_font_has_is_spelt_out() {
        let none = Fonts(LazyLock::new(Database::new));
        assert_eq!(none.drawable("Öl, точки, 北京.csv"), "Öl, точки, BeiJing.csv");
    }

    #[test]
    fn another_font_draws_what_the_built_in_one_lacks() {
        let fonts = Fonts(LazyLock::new(|| {
            let mut installed = Database::new();
            installed.load_font_data(dejavu::serif::bold().to_vec());
            installed
        }));
        let bold_a = '\u{1d400}';
        assert_eq!(fonts.with(bold_a, &[]), Some(FontKey(1)));
        assert_eq!(fonts.drawable(&bold_a.to_string()), bold_a.to_string());
        assert_eq!(fonts.load(FontKey(1)).unwrap().as_bytes(), dejavu::serif::bold());
    }
}
