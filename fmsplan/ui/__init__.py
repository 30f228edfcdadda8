"""What the dashboard's pages share. Importing this package alone does not load Streamlit."""
