"""Our own small file in each text format.

Each holds 0, 5 and 10 of its unit, an hour apart, and one bad row.
"""

import pandas as pd

import tlets

KNOT, MPH = 1852 / 3600, 0.44704


def read_text(folder, content, **options):
    """Read a text, a Series with its dates, or a DataFrame's columns, from a file."""
    if not isinstance(content, str):
        content = content.to_csv(index=isinstance(content, pd.Series))
    (folder / "a.csv").write_text(content, encoding="utf-8")
    return tlets.read(folder / "a.csv", **options)


def fixed_width(hour, speed, quality="1"):
    return (
        f"0000123456999992020010{hour}004+10000-020000FM-15+0005XXXX V020"
        f"1801N{speed}{quality}22000199"
    )


# name: format, text, the first stamp in UTC, and one unit in m/s
SAMPLES = {
    "isd": (
        "ISD CSV",
        '"STATION","DATE","LATITUDE","LONGITUDE","NAME","WND"\n'
        + "".join(
            f'"12345699999","2020-01-02T0{hour}:00:00",'
            f'"10.0","-20.0","MADE UP, XX","{wind}"\n'
            for hour, wind in enumerate(
                ["999,9,C,9999,9", "180,1,N,0050,1", "180,1,N,0100,5", "180,1,N,0300,3"]
            )
        ),
        "2020-01-02 00:00",
        1,
    ),
    "isd_fixed": (
        "ISD fixed-width",
        "\n".join(
            fixed_width(f"20{hour}", speed)
            for hour, speed in enumerate(["0000", "0050", "0100", "9999"])
        ),
        "2020-01-02 00:00",
        1,
    ),
    "isd_lite": (
        "ISD-Lite",
        "".join(
            f"2020 01 02 0{hour}    50    10 10100   180 {speed:5} -9999     0 -9999\n"
            for hour, speed in enumerate([0, 50, 100, -9999])
        ),
        "2020-01-02 00:00",
        1,
    ),
    "ghcnh": (
        "GHCNh",
        "STATION|Station_name|DATE|LATITUDE|LONGITUDE|wind_speed|"
        "wind_speed_Quality_Code|wind_speed_Source_Code\n"
        + "".join(
            f"XXW00000001|MADE UP|2020-01-02T0{hour}:00:00|10|-20|{speed}|{flag}|343\n"
            for hour, (speed, flag) in enumerate([(0, 1), (5, 5), (10, ""), (30, 3)])
        ),
        "2020-01-02 00:00",
        1,
    ),
    "lcd1": (
        "LCD version 1",
        "STATION,DATE,REPORT_TYPE,HourlyWindSpeed,REM\n"
        + "".join(
            f"12345699999,2020-01-02T0{hour}:53:00,FM-15,{speed},"
            f"METAR KXXX 02{hour + 8:02}53Z\n"
            for hour, speed in enumerate([0, 5, 10, "30s"])
        ),
        "2020-01-02 09:00",
        MPH,
    ),
    "lcd2": (
        "LCD version 2",
        "STATION,DATE,REPORT_TYPE,HourlyWindSpeed\n"
        + "".join(
            f"XXW00000001,2020-01-02T0{hour}:00:00,FM-15,{speed}\n"
            for hour, speed in enumerate([0, 5, 10, ""])
        ),
        "2020-01-02 00:00",
        1,
    ),
    "iem": (
        "IEM ASOS",
        "#DEBUG: Format Typ    -> comma\n#DEBUG: Time Zone     -> America/Denver\n"
        "station,valid,sknt,gust\n"
        + "".join(
            f"XXX,2020-01-02 0{hour}:51,{speed},44\n"
            for hour, speed in enumerate([0, 5, 10, "M"])
        ),
        "2020-01-02 08:00",
        KNOT,
    ),
    "ndbc": (
        "NDBC",
        "#YY  MM DD hh mm WDIR WSPD GST\n#yr  mo dy hr mn degT m/s  m/s\n"
        + "".join(
            f"2020 01 02 0{hour} 50 180 {speed:4.1f} 12.0\n"
            for hour, speed in enumerate([0, 5, 10, 99])
        ),
        "2020-01-02 01:00",
        1,
    ),
    "synoptic": (
        "Synoptic",
        "# STATION: XXXX\n"
        "Station_ID,Date_Time,wind_speed_set_1,wind_gust_set_1\n"
        ",,knots,knots\n"
        + "".join(
            f"XXXX,2020-01-02T0{hour}:00:00Z,{speed},44\n"
            for hour, speed in enumerate([0, 5, 10, ""])
        ),
        "2020-01-02 00:00",
        KNOT,
    ),
    "open_meteo": (
        "Open-Meteo",
        "latitude,longitude,elevation,utc_offset_seconds,timezone\n"
        "10.0,-20.0,5.0,3600,Europe/Rome\n\n"
        "time,wind_speed_10m (km/h)\n"
        + "".join(
            f"2020-01-02T0{hour}:00,{speed}\n"
            for hour, speed in enumerate([0, 5, 10, "NaN"])
        ),
        "2020-01-01 23:00",
        1 / 3.6,
    ),
    "dwd": (
        "DWD",
        "STATIONS_ID;MESS_DATUM;QN_3;   F;   D;eor\r\n"
        + "".join(
            f"   1;202001020{hour};  10;{speed:6.1f}; 180;eor\r\n"
            for hour, speed in enumerate([0, 5, 10, -999])
        ),
        "2020-01-02 00:00",
        1,
    ),
    "knmi": (
        "KNMI",
        "# A preamble\n# STN,YYYYMMDD,   HH,   DD,   FH,   FF,   FX\n\n"
        "  1,20200101,   23,  180,    0,   70,  200\n"
        "  1,20200101,   24,  180,   50,   70,  200\n"
        "  1,20200102,    1,  180,  100,   70,  200\n"
        "  1,20200102,    2,  180,     ,   70,  200\n",
        "2020-01-01 23:00",
        1,
    ),
    "tmy3": (
        "TMY3",
        "123456,MADE UP,XX,-8.0,10.0,-20.0,5\n"
        "Date (MM/DD/YYYY),Time (HH:MM),Wdir (degrees),Wspd (m/s)\n"
        "01/02/1999,23:00,180,0\n01/02/1999,24:00,180,5\n"
        "01/03/1999,01:00,180,10\n01/03/1999,02:00,180,-9900\n",
        "1999-01-03 07:00",
        1,
    ),
}
