//! What `.xlsx` and `.ods` both need of XML.

use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart};
use quick_xml::name::QName;

/// The text of the first attribute whose name `is_wanted`.
pub fn attribute_where(element: &BytesStart, is_wanted: impl Fn(QName) -> bool) -> Option<String> {
    let found = element.attributes().with_checks(false).map_while(|own| own.ok()).find(|own| is_wanted(own.key))?;
    Some(unescape(&found.value).map_or_else(|_| found.value.to_string(), String::from))
}

/// Adds what `&amp;` or `&#10;` stands for, or says why it cannot.
pub fn push_entity(entity: &BytesRef, text: &mut String) -> Result<(), String> {
    match entity.resolve_char_ref().map_err(|cause| cause.to_string())? {
        Some(character) => text.push(character),
        None => text.push_str(resolve_xml_entity(entity).ok_or("it has an unknown entity")?),
    }
    Ok(())
}
