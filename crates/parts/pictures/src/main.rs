use panelsheet_pictures::{DecodePage, FitPicture, WritePng};

panelsheet_wire::part!(DecodePage, FitPicture, WritePng);
