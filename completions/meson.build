datadir = get_option('datadir')

# Debian's zsh searches site-functions only under /usr/local.
on_debian = import('fs').exists('/etc/debian_version')
zsh_directory = on_debian and get_option('prefix') == '/usr' ? 'vendor-completions' : 'site-functions'

install_data(
  'imagerctl.bash',
  rename: 'imagerctl',
  install_dir: datadir / 'bash-completion/completions',
)
install_data('_imagerctl', install_dir: datadir / 'zsh' / zsh_directory)
install_data('imagerctl.fish', install_dir: datadir / 'fish/vendor_completions.d')
