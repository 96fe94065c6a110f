# Every string of the site, in English. They are plain text; a {name} is a blank that the page
# fills. A publisher corrects one under site.messages in the description, by its dotted key.

site:
  default_title: Optimal reference frame
  thousands_separator: ","
  skip: Skip to the content
  menu: Main menu
  search: Search stations and pages
  on_this_page: On this page
  version: Version {version}
  released: released {date}
  draft_version: Draft
  all_releases: All releases
  simulated_tag: Simulated
  simulated: This network is simulated. Its stations do not exist, and it must not be used for surveying.
  draft_tag: Draft
  draft: This version is not released. Its numbers may still change.
  superseded_tag: Superseded
  superseded: Version {version} is superseded. These are the numbers that it was released with.
  go_to_release: Go to version {version}
  publisher: Publisher
  contact: Contact
  license: Licence
  credit: Source data
  made_with: Made with orfpub. Coastlines from GSHHG, by Wessel and Smith.
  copy: Copy
  show_stations: Show {count} stations

script:
  copied: Copied
  selected: Selected
  page: page
  found: "Stations: {stations}. Pages: {pages}."
  nothing: Nothing matches. Try part of a station's code, or one word.
  not_loaded: The data could not be loaded. Check your connection and try again.

menu:
  stations: Stations
  map: Map
  convert: Convert
  parameters: Parameters
  downloads: Downloads
  quality: Quality
  method: Method
  releases: Releases

unit:
  m: m
  cm: cm
  mm: mm
  km: km
  m_yr: m/yr
  mm_yr: mm/yr
  mm_yr_squared: mm²/yr²
  mas: mas
  mas_yr: mas/yr
  ppb: ppb
  ppb_yr: ppb/yr
  deg: °
  dms: ° ′ ″
  deg_north: ° north
  deg_east: ° east
  deg_myr: °/Myr
  percent: "%"

term:
  station: Station
  name: Name
  frame: Frame
  epoch: Epoch
  version: Version
  reference_epoch: Reference epoch
  latitude: Latitude
  longitude: Longitude
  height: Height
  ellipsoidal_height: Ellipsoidal height
  east: East
  north: North
  up: Up
  horizontal: Horizontal
  vertical: Vertical
  speed: Horizontal speed
  sigma: Sigma
  rms_speed: RMS speed
  energy: Kinetic energy

reason:
  excluded: "{detail}"
  no_velocity: No velocity in the source
  too_fast: Moves faster than {detail} mm/yr
  unknown_span: The span of its data is not known
  short_span: Less than {detail} years of data
  large_sigma: Velocity sigma above {detail} mm/yr
  no_vertical: No vertical rate for a three-dimensional fit
  no_sigma: No usable velocity sigma

missing:
  title: Page not found
  advice: >-
    Check the address. If it names a station, that station may belong to another release of the
    frame: look for it from the site's home page.

home:
  lead: >-
    {id} is a reference frame that follows this region's own motion, so that coordinates stay valid
    for longer. Its stations move {after} mm a year (RMS), against {before} in {source}.
  dataset: >-
    Coordinates, velocities and transformation parameters of the geodetic reference frame {id}:
    {count} GNSS stations at epoch {epoch}.
  stations: Stations
  way:
    stations: Find a station
    stations_text: Positions and velocities, with a datasheet for each station.
    convert: Convert coordinates
    convert_text: One point or a whole file, between frames and dates.
    downloads: Download the data
    downloads_text: Tables, parameters and files for GIS software.
  map: How the stations move
  full_map: Open the full map, with more layers
  gain: What the frame gains
  fall: Speed falls by {speed}%, and kinetic energy by {energy}%.
  measures: >-
    This is the horizontal motion of the {used} stations that define the frame. Kinetic energy is
    the sum of their squared speeds.
  to_quality: Can the frame be trusted?
  to_changes: What changed in this version

map:
  title: Map
  lead: The velocity of each station, and what it means for the ground between them.
  alt: Map of the stations, with arrows for their velocities in {source} and in {id}
  explore: Explore the map
  loading: Loading…
  zoom_in: Zoom in
  zoom_out: Zoom out
  reset: Reset
  keys: Interactive map. The arrow keys move it; plus and minus zoom.
  help: >-
    Drag to move; scroll, pinch or use the buttons to zoom. Point at a station for its values and
    click for its page, or tap it once and then again. North is up, and arrows show true directions.
  as_table: The same values are in the table of stations.
  layers: Map layers
  arrows: Velocity arrows
  left_out: Does not define the frame
  left_out_arrows: Also at stations left out of the fit
  arrow_size: Arrow length
  ellipses: Error ellipses
  ellipse:
    none: None
    sigma: 1σ (39%)
    p95: 95%
  ellipse_legend: "Error ellipses: {level}, at the scale of the arrows."
  colours: Colours
  layer:
    none: None
    vertical: Vertical rates at the stations
    speed: Speed of the ground in {id}
    sigma: Sigma of the velocity model
    life_orf: Shelf life in {id}
    life_source: Shelf life in {source}
  tolerance: Drift allowed for shelf life
  life_explained: Shelf life is the time until a coordinate has drifted this far horizontally.
  life_legend: "{title}: years to drift {cm} cm"
  range: "{low} to {high}"
  hover: East, north, up ({unit})
  too_short: Beside those of {source}, the arrows of {id} are too short to see. On the map page, untick {source} to enlarge them.
  thinned: Where stations crowd, only some are drawn. Zoom in to see them all.

stations:
  title: Coordinates and velocities
  lead: The official table of the frame. A station's code leads to its datasheet.
  all_approximate: >-
    The positions are approximate, and are shown as the source gives them. They locate the stations
    but are not official coordinates. The velocities are official.
  some_approximate: >-
    Positions marked ≈ are approximate ({count} in all), and are shown as the source gives them.
    They are not official coordinates.
  controls: Table options
  filter: Code or name
  show: Show
  used_all: All stations
  used_true: In the fit
  used_false: Left out
  form: Coordinates
  geodetic: Geodetic
  cartesian: Cartesian
  download: Download these rows
  count: Stations {first} to {last} of {total}
  none: No station matches.
  bad_epoch: Write the epoch as a decimal year, such as 2020.5, or as a date, such as 2020-07-02.
  caption: "{frame} at epoch {epoch}, version {version}"
  velocity_east: V east
  velocity_north: V north
  velocity_up: V up
  velocity_axis: V{axis}
  sigma_east: σ east
  sigma_north: σ north
  sigma_up: σ up
  in_fit: In the fit
  "yes": "Yes"
  "no": "No: {reason}"
  pages: Pages of the table
  notes: >-
    V is velocity, and σ its standard deviation. Latitude, longitude and height refer to the GRS80
    ellipsoid; heights are not above sea level. A dash marks what the source does not give.
  outside_note: † marks an epoch outside the period that the station's solution covers.
  whole_table: Download the whole table (stations.csv)

station:
  defines: This station is one of those that define {id}.
  left_out: "This station is published, but does not define the frame. The reason: {reason}"
  suspect_horizontal: Its horizontal velocity differs from its neighbours' by {departure} mm/yr, and may be wrong.
  suspect_vertical: Its vertical rate differs from its neighbours' by {departure} mm/yr, and may be wrong.
  domes: DOMES number
  operator: Operator
  years: Years of data
  coordinates: Coordinates
  coordinates_caption: "{id} at epoch {epoch}, when it coincides with {source}. GRS80."
  outside_span: >-
    Epoch {epoch} lies outside the period of the station's data, so the coordinates are
    extrapolated along its velocity.
  position_sigmas: "Sigmas: {east} mm east, {north} mm north, {up} mm up."
  approximate: Approximate position
  approximate_note: >-
    The source gives this position only roughly, or without the height, epoch or velocity that would
    bring it to the frame's epoch. It is shown as given, and is not an official coordinate: do not survey from it.
  velocity: Velocity
  velocity_caption: With standard deviations (σ)
  component: Component
  convert: Convert to another frame or date
  locator: Where {code} lies in the network
  neighbours: Nearest stations
  neighbours_caption: With their velocities in {id}
  distance: Distance
  solutions: Solutions
  solutions_note: >-
    An earthquake or a new antenna starts a new solution. For any date, use the last one to have
    started. The values above are those of solution {number}.
  solutions_caption: In {id}, each referred to epoch {epoch}
  solution: Solution
  from: From
  to: To
  open: open

convert:
  title: Converter
  heading: Convert coordinates
  lead: Change the frame and the epoch of a point in one step. Nothing that you enter leaves your browser.
  no_script: The converter needs JavaScript. The command “orfpub convert” gives the same results.
  problem: There is a problem
  what:
    legend: What do you want to convert?
    point: A point
    station: A station of the network
    file: A file of points
  from: Convert from
  to: Convert to
  frame: Frame or map grid
  choose: Choose one
  kind:
    orf: This frame
    grid: Map grids
    declared: Other frames
    itrf: International
    etrf: European
    igs: IGS
    release: Earlier releases
  epoch_hint: A date such as 2026-06-30, or a decimal year such as 2026.49.
  static_hint: This frame is static, so its coordinates always refer to this epoch.
  today: Today
  reference_epoch: Reference epoch, {epoch}
  coordinates: Coordinates
  form:
    lonlat: Latitude and longitude
    xyz: Geocentric X, Y, Z
  lonlat_hint: Such as 38.075333 or 38 04 31.2. South and west are negative.
  paste_hint: You can paste a whole point into the first box.
  height_hint: Leave the height empty if you do not know it.
  easting: Easting
  northing: Northing
  on_map: Choose the point on a map
  map_hint: Click a place to fill in its approximate coordinates. The dots are stations.
  map_label: Map of the network's stations
  own_sigmas: Give the sigmas of the coordinates
  sigma_east: Sigma east
  sigma_north: Sigma north
  sigma_up: Sigma up
  motion:
    legend: How does the point move?
    hint: This matters only when the two epochs differ.
    model: I do not know. Use the velocity model
    none: I do not know. Change the frame only
    nearby: Like a station that I name
    venu: I have its velocity east, north and up
    vxyz: I have its velocity in X, Y and Z
    own: Give the velocity in {frame}. Its sigmas are optional.
    source: the frame that you convert from
  station: Station code
  station_hint: Such as {code}.
  all_stations: See all stations
  extrapolate: Extrapolate if a point is too far from any station. The result is rough, and is marked.
  submit: Convert
  working: Converting…

  result:
    title: "{name} at {epoch} ({date})"
    motion: Velocity and uncertainty
    position_sigma: Sigma of the position
    velocity: Velocity in {frame}
    velocity_sigma: Sigma of the velocity
    sigma_added: The position's sigmas (1σ) are what the conversion adds to your own.
    sigma_whole: The position's sigmas (1σ) include those of the starting coordinates.
    sigma_unknown: The position's sigmas are unknown, since the velocity has none.
    left_out: Sigmas cover steady motion only. They leave out earthquakes, landslides, subsidence and other local motion, and any error in the transformation parameters.
    download: Download as CSV
    link: Link to this result
  origin:
    none: The epoch does not change, so no velocity is used.
    user: The velocity is the one that you gave.
    station: The velocity is that of station {code}.
    itself: The values are those published for station {code}.
    model: The velocity comes from the model of {id}, which is made from the stations around.
  flag:
    extrapolated: The point is too far from any station, so its velocity is extrapolated. Mind the sigmas.
    no_height: No height was given, so there is no height and no X, Y, Z in the result.
    no_vertical_rate: No vertical rate is known, so the height is taken to be constant.
    outside_span: An epoch lies outside the period of the station's data.
    across_solutions: The station has a jump between the two epochs. The jump is not applied to the point.
    approximate_station: The station's published position is approximate, so only its velocity is converted.
  steps:
    title: Steps applied
    none: The frames are aligned and the epoch is the same, so nothing changes.
    unproject: From the map grid {name} to geocentric coordinates in {frame}.
    station: Station {code} as published in {frame} at {epoch}.
    helmert: From {from} to {to}, by a Helmert transformation at {epoch}.
    move: From {from} to {to}, along the velocity in {frame} for {years} years.
    project: From {frame} to the map grid {name}, by the transverse Mercator projection.
    shift: East {east} mm, north {north} mm, up {up} mm

  file:
    legend: File of points
    label: Choose a CSV file, or drop it on this page
    epochs: Leave the epoch empty if the file has a column “epoch”.
    columns: How to name the columns
    column:
      position: The position, in one of these forms
      epoch: The epoch of each point, if they differ
      velocity: The velocity, if you have one, in one of these forms
      sigmas: Sigmas, if you have them
    other_columns: A station with no position stands for itself. Your other columns are copied as they are.
    options: Encoding and decimal mark
    encoding: Encoding
    decimal: Decimal mark
    detect: Detect it
    progress: Converted {done} of {rows} rows…
    converted: "Rows converted: {good} of {rows}."
    bad: "Rows that could not be converted: {count}. They stay in the file with no coordinates, and with “error” and their line in the column “flags”."
    listed: Show the faults ({count} listed)
    line: "Line {line}:"
    detected: The file is not UTF-8, so it was read as {encoding}. If names look wrong, choose another encoding.
    unread: The column “{heading}” is copied, and not used. To use it, name it {meant} and give it in that form.
    forms: Positions are read from {names} in the rows that have them.
    flagged: "Rows marked “{flag}”: {count}. {meaning}"
    sigmas: The position's sigmas (1σ) are what the conversion adds, combined with any that the file gives.
    origin:
      none: "Rows that needed no velocity: {count}"
      user: "Rows with their own velocity: {count}"
      station: "Rows with a station's velocity: {count}"
      model: "Rows with the model's velocity: {count}"

  fault:
    no_from: Choose the frame to convert from.
    no_to: Choose the frame to convert to.
    unknown_frame: “{name}” is not a frame of this converter. Choose one from the list.
    no_epoch: Give the epoch that the coordinates refer to.
    no_to_epoch: Give the epoch to convert to.
    static: "{name} is static: its coordinates refer to {fixed}, and not to {epoch}."
    two_epochs: The row's epoch is {epoch}, but you convert from {stated}. Correct one of them, or leave the form's epoch empty.
    two_frames: The row's frame is {name}, but you convert from {expected}. Correct one of them.
    velocity_frame: A point in {name} takes its velocity in {frame}. Give it in that frame, and write {frame} in a column “velocity_frame”.
    empty: Fill this in.
    missing_value: The column {column} is empty. Fill it in.
    no_position: The row has no position. Give one, or name a station.
    bad_number: “{text}” is not a number. Write digits, with no unit.
    either_mark: In “{text}” the mark may be a decimal one or may group thousands. Write it like the other numbers or, for a file, choose the decimal mark.
    bad_latitude: “{text}” is not a latitude. Write one from -90 to 90, such as 38.0753 or 38 04 31.2, with minutes and seconds below 60.
    bad_longitude: “{text}” is not a longitude. Write one such as 23.7275 or 23 43 39.0, with minutes and seconds below 60.
    bad_epoch: “{text}” is not an epoch from 1900 to 2200. Write a date such as 2026-06-30, or a decimal year such as 2026.49.
    bad_link: The link has more than three numbers in “{key}”. Check the values, and use decimal points.
    off_earth: X, Y, Z lie {km} km from the Earth's centre, far from its surface. Give geocentric coordinates in metres.
    height: The height is beyond {most} m. Give it in metres.
    off_grid: The point lies more than {degrees}° from the central meridian of {name}. Check its coordinates, or choose the frame {frame}.
    negative_sigma: A sigma cannot be negative. Give its size, or nothing.
    velocity_alone: A velocity is given with no position. Add the position, or remove the velocity.
    too_slow: The velocity is too small for {name}, and looks like metres per year. Multiply it by 1000.
    too_fast: The velocity in X, Y, Z looks like millimetres per year. Divide it by 1000.
    unknown_station: “{name}” is not a station of this network. Check the code.
    several_stations: “{name}” names several stations. Write one of {codes}.
    station_no_velocity: Station {code} has no velocity. Choose another station, or the velocity model.
    no_model: A change of epoch needs a velocity, and this frame has no velocity model. Give the point's velocity, or name a station.
    too_far: The point at latitude {lat}°, longitude {lon}° is too far from any station for the velocity model. Check that latitude and longitude are not swapped. Otherwise give its velocity, or tick “Extrapolate”.
    offline: The stations or the velocity model could not be loaded. Check your connection and try again.
    no_file: Choose a file.
    unreadable: The file could not be read. It may be damaged or have changed. Choose it again.
    too_large: The file holds more than {most} MB. Split it.
    workbook: This is a workbook or an archive. Save the points as CSV.
    not_text: This is not a text file. Save the points as CSV.
    wrong_encoding: The file is not {encoding} text. Choose another encoding, or save it as UTF-8.
    no_header: No header names the columns of the positions with their units. Put a line such as x_m,y_m,z_m or lon_deg,lat_deg,h_m above the points, in the order of their columns; or rename headings such as X to x_m.
    above_header: "Line {line} looks like a point, but stands above the header. Move it below; or, if it is a title, start it with #."
    no_rows: There are no points below the header on line {line}.
    open_quote: A cell on line {line} has no end. Close its quote, or remove it.
    column_twice: Two columns are {column}. Remove or rename one.
    missing_column: The columns {names} go together. Add {missing}.
    needs_grid: The file has eastings and northings, and {name} is not a map grid. Choose their grid.
    cell_count: The row has {found} cells, and the header {width}. Put quotes around a cell that holds the separator.
    stopped: The conversion stopped before the end. Check your connection, or split the file, and try again.

parameters:
  title: Transformation parameters
  lead: >-
    {id} coincides with {source} at epoch {epoch}, and moves against it at constant rates.
  held: The rates are held from version {version}, and were not estimated again.
  main: Between {source} and {id}
  conventions: >-
    Check which sign convention your software expects. The IERS and EUREF use the position-vector
    convention (EPSG method 1053). The coordinate-frame convention (EPSG method 1056) reverses the
    sign of every rotation. The wrong one doubles the motion that it should remove.
  set_caption: Between {source} and {target}, at reference epoch {epoch}
  parameter: Parameter
  position_vector: Position vector
  coordinate_frame: Coordinate frame
  translation: Translation {axis}
  translation_rate: Translation rate {axis}
  scale: Scale
  scale_rate: Scale rate
  rotation: Rotation {axis}
  rotation_rate: Rotation rate {axis}
  symbol:
    tx: Ṫx
    ty: Ṫy
    tz: Ṫz
    scale: Ḋ
    rx: Ṙx
    ry: Ṙy
    rz: Ṙz
  formula: "In the position-vector convention, a geocentric position x becomes:"
  formula_time: >-
    T is the translation, D the scale and R the rotation. At epoch t, each is its value plus its
    rate times (t − {epoch}). A mas is a thousandth of an arcsecond, and a ppb is one part in 10⁹.
  proj: For PROJ
  proj_text: >-
    These pipelines take geocentric X, Y and Z in metres, and the epoch as a fourth coordinate.
    Always give the epoch: without one, PROJ uses the reference epoch and does not warn.
  pipeline: From {source} to {target}
  example: Worked example
  example_text: >-
    Use this to test your software. The point is an example near station {code}, at epoch {epoch},
    which is {years} years after the reference epoch.
  step: Step
  example_position: Position in {frame} at {epoch}
  example_shift: Add the rates' effect over {years} years
  example_velocity: Velocity in {frame}
  example_change: Add the rates' effect
  example_link: Open this example in the converter
  correlations: Correlations
  correlations_text: >-
    In a small region the rates are strongly correlated, so always use them together, with all
    their digits. Their sigmas reflect measurement noise only.
  to_stability: See how much they depend on the choice of stations.
  no_correlations: The source gives no sigmas, so the rates have no formal sigmas or correlations.
  correlations_caption: From the source frame, position-vector convention
  rate: Rate
  pole: Euler pole
  pole_text: >-
    This pole describes the motion of the region in {source}: anticlockwise, as seen from above the
    pole. {id} removes that motion, so the position-vector rates that lead to it have the opposite
    sign.
  pole_partial: The pole leaves out the translation and scale rates, and cannot stand for the frame.
  pole_caption: The region's motion in {source}
  value: Value
  angular_speed: Angular speed
  grids: Map grids
  grids_caption: Transverse Mercator on GRS80
  grid:
    central_meridian_deg: Central meridian
    origin_latitude_deg: Latitude of origin
    scale_factor: Scale factor
    false_easting_m: False easting
    false_northing_m: False northing
  others: Other frames
  others_text: >-
    Each set leads to and from {id} in one step, at reference epoch {epoch}. The links between ITRF
    and ETRF realizations are those of EUREF Technical Note 1, and count as exact.
  kind:
    release: Earlier releases
    declared: Frames that the publisher declares
    itrf: International Terrestrial Reference Frame (ITRF)
    etrf: European Terrestrial Reference Frame (ETRF, the realizations of ETRS89)
  also: also {names}
  static: >-
    {name} is static: its coordinates refer to epoch {epoch}. Move a point to that epoch before you
    apply these parameters, or let the converter do both.
  first_order: >-
    The table is summed to first order. Where rotations reach arcseconds, use the pipelines, which
    apply each step in turn.

downloads:
  title: Downloads
  lead: "{id}, version {version}. Coordinates refer to epoch {epoch}."
  archive: Download everything (zip)
  permanent: The files below will follow later versions. To cite or fetch these very files, use
  permanent_link: the permanent address of version {version}.
  group:
    main: Stations and parameters
    solutions: For geodetic software
    gis: For PROJ and GIS software
    checks: Quality and checksums
  file:
    stations_csv: The official table in {id}, with one row for each station. Its columns are described below.
    frame_json: The frame's definition, statistics, and transformations from every other frame.
    stations_geojson: The station table as points, for web maps and GIS software.
    stations_xlsx: The station table as a spreadsheet.
    stations_kml: The stations, for Google Earth.
    solutions_csv: Every solution of every station in {id}, with its period of validity.
    solutions_source_csv: The same solutions in {source}.
    stations_snx: Precise positions and velocities in SINEX, with each solution's covariance.
    stations_ssc: Precise positions and velocities in the SSC layout of the ITRF and EUREF.
    stations_vel: Velocities as a GAMIT/GLOBK table.
    stations_psvelo: Velocities for GMT's velo and psvelo.
    velocity_tif: The velocity model in {id}, with its sigmas, as a PROJ deformation grid.
    frame_change_proj: The PROJ pipeline from {source} to {id}.
    epoch_change_proj: The PROJ pipeline that moves a point in {id} to the reference epoch, along the velocity model.
    crs_wkt: "{id} as a dynamic coordinate reference system, in WKT2."
    crs_json: The same system in PROJJSON.
    transformation_wkt: The transformation from {source} to {id}, in WKT2.
    transformation_json: The same transformation in PROJJSON.
    test_points_csv: Points with their expected results, to check your own software against.
    quality_json: The figures of the quality page.
    SHA256SUMS: A checksum of every other file.
  check: "To confirm that your copies are intact, put them in one folder with SHA256SUMS and run:"
  columns: Columns of the tables
  columns_text: >-
    The CSV files are UTF-8, with commas and decimal points. An empty cell is a value that the source
    does not give. Text that a spreadsheet would take for a formula starts with an apostrophe.
  column:
    identity: The station's code, name, DOMES number and operator, and its code as the source spells it.
    geodetic: Longitude, latitude and ellipsoidal height on GRS80.
    cartesian: Geocentric coordinates. Empty where the position is approximate.
    position: >-
      "precise" for an official coordinate; "approximate" for a position that is only shown as the
      source gives it.
    stamp: The frame, epoch and version that the row refers to.
    velocity: Velocity east, north and up, and its standard deviations.
    velocity_xyz: The same velocity along the geocentric axes.
    position_sigma: Standard deviations of the position east, north and up.
    used: Whether the station defines the frame and, if not, why.
    solution: >-
      The solution's number, its period in decimal years, whether the epoch lies in that period, and
      its years of data.
    correlation: Correlations between the components that each name gives.

gis:
  title: Use the frame in PROJ, pyproj and QGIS
  lead: One PROJ pipeline takes a point from {source} to {id}.
  lead_epoch: A second moves it to epoch {epoch} along the velocity model, where the model reaches.
  epoch_needed: >-
    Points are geocentric X, Y and Z in metres, with their epoch as a fourth coordinate. Always give
    the epoch: without it PROJ may return a point unchanged, with no warning.
  files: "Files:"
  proj: "Put the files in one folder. This converts the first of the test points:"
  result: The result should be {xyz}.
  qgis: >-
    Add stations.geojson as a layer to see the stations. To label your own data as {id}, make a custom
    projection from the text of crs.wkt, and set the layer's coordinate epoch. QGIS does not learn the
    transformation from that file, and may treat the frame as equal to WGS 84: convert coordinates
    with PROJ or with this site's converter first.
  tested: What was tested
  tested_text: >-
    orfpub's tests run these commands in cct and pyproj, and find agreement with its own results
    within 0.1 mm. The steps for QGIS were not run.

method:
  title: Method
  lead: Of all the frames that move rigidly against the source frame, this is the one in which the stations move least.
  idea: >-
    The ground is never still, so a coordinate is true only at one date. In {source} much of a
    region's motion is shared by all its points. A frame that follows the shared part leaves only the
    rest, and coordinates in it age more slowly. Distances and angles are not changed by a rotation,
    and anyone can go back to the source frame with the published parameters.
  choices: The choices behind this version
  source: >-
    The station data are in {frame}. The frame is derived from {source}, and coincides with it at
    epoch {epoch}.
  dimensions_2: Only east and north velocities enter the fit. The rates then apply to all three components.
  dimensions_3: East, north and up velocities enter the fit.
  rates_3: The frame has three rotation rates.
  rates_6: The frame has three rotation rates and three translation rates.
  rates_7: The frame has three rotation rates, three translation rates and a scale rate.
  weights_covariance: Each velocity is weighted by the inverse of its covariance.
  weights_equal: All stations have the same weight.
  weights_area: Each station weighs as the ground that is nearest to it, out to {radius} km.
  region: Stations lie from longitude {west}° east to {east}°, and from latitude {south}° to {north}°.
  min_years: A station needs {years} years of data to define the frame.
  max_sigma: A station's east and north velocity sigmas may not exceed {sigma} mm/yr.
  count: Of {published} stations, {used} define the frame.
  estimate: The estimate
  velocity: >-
    Give a frame a translation rate Ṫ, a scale rate Ḋ and a rotation rate Ṙ, together called θ. A
    station at x with velocity v then has, in that frame, the velocity
  minimum: >-
    The kinetic energy of the network is the sum of its squared speeds. With a weight matrix P, least
    squares gives the rates that make it smallest:
  position: "The two frames coincide at the reference epoch t₀, and drift apart from there:"
  covariance: >-
    The source's covariance is carried through these equations to the rates and to every station. It
    is not scaled to match the residuals, because what remains after the fit is real ground motion.
  stations: Stations and solutions
  solutions: >-
    A station with several solutions counts once in the fit, with its latest velocity. A station that
    is left out of the fit is still transformed and published.
  precise: >-
    A position is an official coordinate only if the source gives its height, its epoch and digits to
    the centimetre. A rougher one is enough for the fit, and is marked as approximate.
  model: Between the stations
  model_text: >-
    To move any other point from one date to another, its velocity is predicted from the stations
    around it by least-squares collocation. The prediction and its sigma are published as one grid,
    which the converter and PROJ both use. Too far from the stations, the converter refuses unless
    you ask it to extrapolate.
  to_model: See how well it predicts.
  limits: What the frame cannot do
  limit_deformation: >-
    No rigid frame can stop ground that deforms. The velocities that remain are relative to an average
    of the network, which is no geological block: use them for mapping and surveying, and not to read
    tectonics.
  limit_events: >-
    Velocities are taken to be constant. Earthquakes, landslides, subsidence and seasonal motion are
    not modelled, and are not in the sigmas.
  sources: Sources
  paper_signs: >-
    The source of the method. Its tables give rotation rates in the coordinate-frame convention, with
    the opposite sign to the position-vector rates of this site.
  euref: The source of the transformations between ITRF and ETRF realizations (release of 4 March 2024).

quality:
  title: Quality
  lead: How far {id} can be trusted, judged from the {used} stations that define it.
  data: "All these figures can be downloaded:"
  not_computed: "Not computed: {reason}."
  reason:
    too_few_stations: there are too few stations
    bad_geometry: the stations lie too close together to determine the rates
    singular_covariance: the covariance of the velocities is singular
    no_vertical: the source gives no vertical rates
    no_sigmas: the source gives no sigmas
    no_itrf_link: the source frame has no link to the ITRF
    no_plate_frame: the publisher has named no plate-fixed frame
    no_stable_subset: the publisher has named no stable group of stations
    model_disabled: this frame is published without a velocity model
  measure:
    min: Minimum
    max: Maximum
    mean: Mean
    median: Median
    std: Std. deviation
    rms: RMS
  strategies:
    title: Four ways to choose a frame
    finding: >-
      Stations typically move {own} mm a year in {id}, against {other} in the calmest
      alternative ({rival}).
    finding_alone: Stations typically move {own} mm a year in {id}; no alternative could be computed.
    caption: Horizontal velocities in each frame
    stable: Its {count} stable stations move {speed} mm/yr (RMS).
    name:
      itrf: Global frame
      plate: Plate-fixed frame
      local_pole: Local Euler pole
      orf: Optimal frame
    use:
      itrf: >-
        Satellite orbits and global positioning are given in it. Good for science and for exchange,
        but whole continents drift in it.
      plate: >-
        Holds a plate's interior still. Good for mapping there and for seeing motion against the
        plate, but it does not help near the plate's edge.
      local_pole: >-
        Holds one stable block still. Good for reading how the rest deforms against that block, which
        is all that it calms.
      orf: >-
        Makes the whole network as calm as a rigid motion can. It is for mapping and surveying. It is
        not for reading tectonics, since it is fixed to no real block.
  variants:
    title: Other ways to fit it
    finding: >-
      Other settings would change a station's velocity by at most {horizontal} mm a year sideways and
      {vertical} vertically.
    finding_none: The data support no other way to fit the frame.
    text: >-
      More rates can leave less energy, but at a price: translation rates tilt a region, and a scale
      rate stretches it. A correlation near 1 means that the data can hardly tell two rates apart.
    variant: Variant
    name: "{dimensions}D, {count} rates"
    weights: Weights
    weighting:
      covariance: Covariance
      equal: Equal
      area: Area
    published: published
    energy: Energy left
    correlation: Largest correlation
    difference: Largest difference from the published frame
  stability:
    title: How much it depends on the stations
    finding: >-
      Another choice of stations would typically shift the frame by about {typical} mm a year, and by
      {most} where it is held least firmly.
    text: >-
      The formal sigma counts only measurement noise. The jackknife sigma comes from leaving out one
      station at a time, so it also counts the ground's deformation. Neither makes published
      coordinates less certain, because the published rates define the frame.
    held: >-
      The rates are held from version {version}, so these figures describe a new fit to today's
      stations. It would differ by at most {difference} mm/yr.
    caption: Sigmas of the rates
    formal: Formal sigma
    jackknife: Jackknife sigma
    horizontal_rms: On the ground, typical
    horizontal_max: On the ground, largest
    influential: The most influential stations
    influential_caption: How the frame would move without each
    shift_rms: Typical shift
    shift_max: Largest shift
  suspects:
    title: Suspect stations
    finding: "Stations that move unlike their neighbours, and deserve a closer look: {count} of {used}."
    finding_none: No station moves suspiciously unlike its neighbours.
    text: >-
      A large velocity is no fault in itself, so each station is compared with its {neighbours} nearest
      neighbours. Its score is its departure from them, over the scatter that is usual there; above
      {threshold} it is listed. The cause may be a blunder, an unstable monument or real local motion.
      Only the publisher removes a station.
    caption_horizontal: Suspect horizontal velocities
    caption_vertical: Suspect vertical rates
    departure: Departure
    score: Score
    reviewed: Publisher's review
    accepted: Accepted
  model:
    title: Velocities between the stations
    finding: >-
      Away from a station, expect the model's velocity to be off by about {rms} mm a year, which is
      {decade} cm in ten years.
    text: >-
      Each station was predicted from the others, as if it were a surveyor's point. Honest sigmas hold
      about 68% of such errors within one sigma, and 95% within two. Where stations are sparse, expect
      larger errors than here.
    rms: RMS error
    median: Median error
    within_68: In the 68% interval
    within_95: In the 95% interval
    arrows: Error of the model at each station
  speeds:
    title: Speeds before and after
    finding: Half the stations move less than {after} mm a year in {id}; in {source} that figure is {before}.
    chart: Stations by their speed in {frame}
    top: "{count} stations"
    as_table: Show as a table
    caption: Number of stations
  left_out:
    title: Stations left out
    finding: "Stations that are published but do not define the frame: {count} of {published}."
    finding_none: All {published} published stations define the frame.

releases:
  title: Releases
  lead: A release never changes. Each keeps its own address, tables, converter and downloads.
  none: No version of this frame has been released yet.
  draft_changes: What the draft {version} would change
  latest: Latest
  date: Released
  changes: What changed
  cite: How to cite
  cite_text: Always name the version, and give the epoch with any coordinate.
  citation_files: "As files:"
  index: "The list of releases, for programs:"

changes:
  title: Changes in version {version}
  first: There is no earlier release to compare this version with.
  lead_shift: Since version {old}, the largest shift of a coordinate is {mm} mm, at station {code}.
  lead_still: No coordinate has changed since version {old}.
  lead_velocity: Since version {old}, the largest change of a velocity is {mm_yr} mm/yr, at station {code}.
  lead_steady: No velocity has changed since version {old}.
  notes: The publisher's notes
  largest_shift: Largest shift
  map: Map of the changes
  map_text: Version {new} at epoch {new_epoch}, minus version {old} at epoch {old_epoch}.
  shift: Shift of the coordinates
  velocity_change: Change of the velocity
  stations: Stations
  added: "Added: {count}"
  removed: "Removed: {count}"
  changed: "Changed in the source: {count}"
  what:
    position: Position
    velocity: Velocity
    sigma: Sigmas
    solutions: Solutions or their periods
    names: Name, DOMES number or operator
    used: Part in the fit
  settings: Settings that changed
  transformation: From version {old} to this one
  transformation_text: >-
    This transformation is the change in the rates. It converts a point's coordinates, but not the
    corrections to single stations. The converter offers it as the frame {name}.
  same_frame: The rates and the reference epoch are those of version {old}, so no transformation is needed.
  unlinked: The two versions share no known frame, so there is no transformation between them.
