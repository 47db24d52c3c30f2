# docs/workflow.md describes the keys, and workflow/schemas/config.schema.yaml lists them all.
format_version: 1

seed: 1
replicates: 200
resamples: null  # as many as replicates
gaps: keep
estimator: paper  # the compendium reproduces the paper; the library's default is calibrated
levels: [0.95, 0.98, 0.99, 0.995, 0.999]

marginal:
  threshold_quantile: 0.975
tpdf:
  max_lag: 30
  daily_max_lag: 14
  radial_quantile: 0.975
  bias_correction: true
gaussian:
  fit: mle
linear_real_fit: plain
# Models of your own, as name: path/to/file.py. docs/paper.md has an example.
families: {}

# The records on which the paper's conclusions are tried again.
elsewhere:
  stations: config/twelve_records.csv
  season: 09-22:12-22
  studies: [march_afb_daily, fire_weather]

# The companion study of Wixson and Cooley (2023).
attribution:
  season: 06-01:10-31
  before: 1959:1978
  after: 2002:2021
  levels: [0.95, 0.975, 0.99]
  order: 15
  seasons: 50000
  seasons_per_resample: 10000
  sites:
    grand_lake:
      name: Grand Lake, Colorado
      credit: ERA5 reanalysis, through Wixson and Cooley (2023)
      url: https://raw.githubusercontent.com/twixson/seasonal_wildfire_risk_attribution/737740b39a6f14211a2eaa80c57cfb4d4c791f20/ERA5_CO/ERA5_CO_FWI_07_15.csv
      sha256: 2974c323d55fe6949ed5f5047bf4a0b7096c26c3717b87c8faaf9ac0dc3911ad
      value_column: FWI
      event: 2020
    quincy:
      name: Quincy, California
      credit: ERA5 reanalysis, through Wixson and Cooley (2023)
      url: https://raw.githubusercontent.com/twixson/seasonal_wildfire_risk_attribution/737740b39a6f14211a2eaa80c57cfb4d4c791f20/ERA5_CA/ERA5_CA_FWI_05.csv
      sha256: 0d3a30f360789ab0eccf4be05cd26ed547c102e33d47bde5198662f2d07b90d6
      value_column: FWI
      event: 2021

studies:
  march_afb:
    name: March AFB, California
    url: https://www.metoffice.gov.uk/hadobs/hadisd/v343_2025f/data/hadisd.3.4.3.2025f_19310101-20250829_722860-23119.nc.gz
    also_at:
      - https://hadleyserver.metoffice.gov.uk/hadobs/hadisd/v343_2025f/data/hadisd.3.4.3.2025f_19310101-20250829_722860-23119.nc.gz
    isd:
      url: https://noaa-isd-pds.s3.amazonaws.com/data/{year}/{id}-{year}.gz
      ids: [722860-23119, 722860-99999]
    expect: {id: 722860-23119, latitude: 33.9, longitude: -117.25}
    anomalies: data/march_afb_anomalies.txt
    unit: m/s
    season: 09-22:12-22
    years: 1973:2019
    compare_with_paper: true
  march_afb_daily:
    name: March AFB, daily (identified by comparison; not the paper's series)
    credit: Butler's isolines_uq repository; the same values are SantaAna in the R package extRemes
    url: https://raw.githubusercontent.com/jbbutler/isolines_uq/784e674417a694009ff071cb3a80e885ef9b8e88/data/cooley_data/santa_ana_wildfires.csv
    sha256: 147db11a16a8aa4b1be953836a3bb1caf86dbea586ecf9f427754d721613bf53
    value_column: windspeeds
    unit: m/s
    day_first: false
    season: 09-01:11-30
  fire_weather:
    name: Grand Lake, Colorado, daily fire weather index
    credit: ERA5 reanalysis, through Wixson and Cooley (2023)
    url: https://raw.githubusercontent.com/twixson/seasonal_wildfire_risk_attribution/737740b39a6f14211a2eaa80c57cfb4d4c791f20/ERA5_CO/ERA5_CO_FWI_07_15.csv
    sha256: 2974c323d55fe6949ed5f5047bf4a0b7096c26c3717b87c8faaf9ac0dc3911ad
    value_column: FWI
    season: 06-01:10-31
    years: 2002:2021  # the index rises over the whole record; docs/evidence.md has the figures
  viejas:
    name: Viejas, California
    credit: San Diego Gas & Electric, through Synoptic and the R package foehnix
    url: https://raw.githubusercontent.com/retostauffer/Rfoehnix/d13d4e375bedc57ae52a7c4b08bb7197c89edc6a/data-raw/viejas.csv
    sha256: 2f58616d84cdcc0a1b26364a729e40204af5ee4fd15efd53b740d8029b3ed46d
    unit: m/s
    season: 09-22:12-22
  buoy:
    name: NOAA buoy 46026, off San Francisco
    credit: NOAA National Data Buoy Center (public domain)
    path: config/buoy/ndbc_46026_autumns.csv.gz
    unit: m/s
    season: 09-22:12-22
  example:
    name: MERRA-2 reanalysis at 50 m
    credit: NASA GMAO MERRA-2 reanalysis, from the demo data of brightwind 2.7.0
    path: config/example/merra2_autumns.csv.gz
    unit: m/s
    season: 09-22:12-22
