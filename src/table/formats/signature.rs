//! What kind of file some bytes are, by how they begin.

#[derive(Clone, Copy, PartialEq)]
pub enum Signature {
    Zip,
    Gzip,
    /// The container of `.xls`, and of any workbook that has a password.
    Compound,
    Mdf,
    Tdms,
    /// What it is, and what to do about it.
    NotRead(&'static str, &'static str),
}

const EXPORT: &str = "export it as CSV, MDF 4 or TDMS";
const UNPACK: &str = "unpack it, or pack it as .zip or .gz";

impl Signature {
    /// `None` for what may be text.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
        // A heading may begin with the same letters, but no text holds a zero.
        let is_binary = bytes.iter().take(512).any(|byte| *byte == 0);
        let known: [(usize, &[u8], Self); 21] = [
            (0, b"PK\x03\x04", Self::Zip),
            (0, b"PK\x05\x06", Self::Zip),
            (0, b"\x1f\x8b", Self::Gzip),
            (0, b"\xD0\xCF\x11\xE0", Self::Compound),
            (0, b"MDF     ", Self::Mdf),
            (0, b"UnFinMF ", Self::Mdf),
            (0, b"TDSm", Self::Tdms),
            (0, b"TDSh", Self::NotRead("a TDMS index", "choose the .tdms file beside it")),
            (0, b"PAR1", Self::NotRead("Parquet", EXPORT)),
            (0, b"ARROW1", Self::NotRead("Arrow (Feather)", EXPORT)),
            (0, b"MATLAB ", Self::NotRead("a MATLAB .mat file", EXPORT)),
            (0, b"\x89HDF", Self::NotRead("HDF5", EXPORT)),
            (0, b"SQLite format", Self::NotRead("an SQLite database", EXPORT)),
            (0, b"LOGG", Self::NotRead("a BLF bus log", "decode its signals and export them as CSV or MDF 4")),
            (0, b"%PDF-", Self::NotRead("a PDF", "choose the data that it was printed from")),
            (0, b"7z\xBC\xAF", Self::NotRead("a 7z archive", UNPACK)),
            (0, b"Rar!\x1a", Self::NotRead("a RAR archive", UNPACK)),
            (0, b"\xFD7zXZ", Self::NotRead("an xz archive", UNPACK)),
            (0, b"\x28\xB5\x2F\xFD", Self::NotRead("a Zstandard archive", UNPACK)),
            (4, b"1AY&SY", Self::NotRead("a bzip2 archive", UNPACK)),
            (257, b"ustar", Self::NotRead("a tar archive", UNPACK)),
        ];
        let could_be_text = |mark: &[u8]| mark.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b' ');
        let fits = |at, mark| has(at, mark) && (is_binary || !could_be_text(mark));
        known.into_iter().find(|(at, mark, _)| fits(*at, mark)).map(|(.., signature)| signature)
    }
}
