mod panel_file;
mod text;
