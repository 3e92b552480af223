//! The ASCII ranges of the predefined CJK CMaps. The reader needs no other characters.

use hayro::hayro_interpret::hayro_cmap::CMapName;

macro_rules! define_cmap {
    ($code_spaces:literal, $operator:literal, $ranges:literal) => {
        concat!(
            "begincmap 1 begincodespacerange ",
            $code_spaces,
            " endcodespacerange 1 begin",
            $operator,
            " ",
            $ranges,
            " end",
            $operator,
            " endcmap"
        )
    };
}

/// By a part of the CMap's name; the first match applies. CIDs from 1 are proportional, and the later ranges half-width.
#[rustfmt::skip]
const CMAPS: [(&[&str], &str); 11] = [
    (&["Adobe-Japan1-UCS2"], define_cmap!("<0000> <ffff>", "bfrange",
        "<0001> <005e> <0020> <00e7> <00ff> <0020> <0100> <0145> <0039> <02b7> <02b7> <00d7> \
         <030c> <030f> <0030> <0310> <0315> <0034> <0316> <032f> <0041> <0330> <0349> <0061>")),
    (&["Adobe-GB1-UCS2"], define_cmap!("<0000> <ffff>", "bfrange", "<0001> <005f> <0020> <032e> <038b> <0021>")),
    (&["Adobe-CNS1-UCS2"], define_cmap!("<0000> <ffff>", "bfrange", "<0001> <005f> <0020> <3550> <35ae> <0020>")),
    (&["Adobe-Korea1-UCS2"], define_cmap!("<0000> <ffff>", "bfrange", "<0001> <005f> <0020> <1f9e> <1ffc> <0020>")),
    (&["UCS2", "UTF16"], define_cmap!("<0000> <ffff>", "cidrange", "<0020> <007d> 1")),
    (&["90msp-RKSJ"], define_cmap!("<00> <80> <8140> <9ffc> <a0> <df> <e040> <fcfc>", "cidrange", "<20> <7d> 1")),
    (&["RKSJ"], define_cmap!("<00> <80> <8140> <9ffc> <a0> <df> <e040> <fcfc>", "cidrange", "<20> <7d> 231")),
    (&["ETen-B5"], define_cmap!("<00> <80> <8140> <fefe>", "cidrange", "<20> <7e> 13648")),
    (&["GBK-EUC", "GB-EUC"], define_cmap!("<00> <80> <8140> <fefe>", "cidrange", "<21> <7e> 814")),
    (&["UHC-HW", "KSC-EUC"], define_cmap!("<00> <80> <8140> <fefe>", "cidrange", "<20> <7e> 8094")),
    (&["B5", "EUC", "UHC", "GBK2K"], define_cmap!("<00> <80> <8140> <fefe>", "cidrange", "<20> <7e> 1")),
];

pub fn resolve_cmap(name: CMapName) -> Option<&'static [u8]> {
    let name = str::from_utf8(name.to_bytes()).ok()?;
    let found = CMAPS
        .iter()
        .find(|(parts, _)| parts.iter().any(|part| name.contains(part)));
    found.map(|(_, cmap)| cmap.as_bytes())
}
