# Offers a board's serial port as a raw TCP stream, to this machine alone:  ser2net -n -c ser2net.yaml
connection: &xbar
  accepter: tcp(nodelay),127.0.0.1,7000
  connector: serialdev,/dev/ttyUSB1,3000000n81,local
  options:
    # A controller that reconnects takes the place of its own dead connection.
    kickolduser: true
    # Pass each byte on at once.
    chardelay: false
