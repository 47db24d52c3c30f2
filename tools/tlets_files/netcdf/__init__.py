"""netCDF files: HadISD, ERA5, and any that follows the CF conventions."""
