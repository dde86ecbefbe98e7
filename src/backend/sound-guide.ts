/** How to have each kind of server send its sound. `#` begins a heading. */
export const SOUND_GUIDE = `# With MPD on this machine or behind --ssh, add to mpd.conf and restart MPD:
  audio_output {
    type   "fifo"
    name   "Visualiser"
    path   "/tmp/mpd.fifo"
    format "44100:16:2"
  }
# Then add to tacet's config:
  [visualiser]
  source = "/tmp/mpd.fifo"

# With MPD elsewhere on your network, add to mpd.conf:
  audio_output {
    type    "httpd"
    name    "Visualiser"
    encoder "wave"
    port    "8001"
    format  "22050:16:1"
  }
# and to tacet's config, with the name of MPD's host:
  [visualiser]
  source = "http://HOST:8001"

# With Mopidy, add to mopidy.conf:
  [audio]
  output = tee name=t ! queue ! autoaudiosink t. ! queue ! audioconvert
    ! audioresample ! audio/x-raw,rate=44100,channels=2,format=S16LE
    ! udpsink host=127.0.0.1 port=5555
# and to tacet's config:
  [visualiser]
  source = "udp://127.0.0.1:5555"`;
