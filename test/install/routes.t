#!/usr/bin/env bash
# Installs the last commit by each route that a user may take, and solves with the result.
set -euo pipefail
cd "$(dirname "$0")/../.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
smoke=(psql -Xq -f "$root/test/install/smoke.sql")

install_from() {
  make -C "$1" -j"$(nproc)"
  make -C "$1" install DESTDIR="$1.installed"
}

archive() {
  make dist BUILD="$work"
  unzip -q "$work"/univclust-*.zip -d "$work/archive"
  local folder=("$work"/archive/univclust-*)
  cd "${folder[0]}"
  # META.json must name the version in the control file, and a script that exists.
  perl -MJSON::PP -0777 -ne '
    my $meta = decode_json($_);
    my $own = $meta->{provides}{univclust};
    exit !(-f $own->{file} && $own->{version} eq $meta->{version}
           && $ENV{PWD} =~ /-\Q$meta->{version}\E$/)' META.json
  install_from "$PWD"
  scripts/with-cluster -d "$PWD.installed" "${smoke[@]}"
}

clone() {
  git clone -q "file://$root" "$work/clone"
  install_from "$work/clone"
  scripts/with-cluster -d "$work/clone.installed" "${smoke[@]}"
}

dump() {
  scripts/with-cluster -d "$work/clone.installed" test/install/dump.sh
}

# Only root can install the package, and an installed univclust must not be disturbed. Otherwise
# the package's files are tried from a folder.
package() {
  make -C "$work/clone" deb
  local file=("$work"/clone/build/*.deb) shared
  shared=$("${PG_CONFIG:-pg_config}" --sharedir)
  if ((EUID != 0)) || [[ -e $shared/extension/univclust.control ]]; then
    dpkg-deb --extract "${file[0]}" "$work/package"
    scripts/with-cluster -d "$work/package" "${smoke[@]}"
    return
  fi
  name=$(dpkg-deb --field "${file[0]}" Package)
  trap 'dpkg --purge "$name"' EXIT
  dpkg --install "${file[0]}"
  scripts/with-cluster -s "${smoke[@]}"
}

checks=(archive clone dump package)
echo "1..${#checks[@]}"
for check in "${checks[@]}"; do
  # As a condition, the subshell would ignore set -e.
  set +e
  (
    set -e
    "$check"
  ) >"$work/log" 2>&1
  status=$?
  set -e
  if ((status == 0)); then
    echo "ok - $check"
  else
    echo "not ok - $check"
    tail -n 60 "$work/log" >&2
  fi
done
