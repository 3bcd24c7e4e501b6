//! The documents, and their JSON, CSV, table and picture forms.
