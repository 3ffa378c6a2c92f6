"""What GDAL reads. Maps come from here, and so do tables that are point layers."""
