# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# Downloads packages of any architecture from the host's configured sources,
# through an apt state of our own. Needs no root and changes nothing outside
# the cache.

# apt_refresh STATE ARCH: old versions vanish, so the lists must be recent.
apt_refresh() {
	local state=$1

	[[ -z $(find "$state/updated" -mmin -60 2>/dev/null) ]] || return 0
	mkdir -p "$state"/{lists,cache/archives}/partial
	: >"$state/status"
	cat >"$state/apt.conf" <<-EOF
		#clear APT::Architectures;
		#clear APT::Update::Post-Invoke;
		#clear APT::Update::Post-Invoke-Success;
		APT::Architecture "$2";
		APT::Architectures { "$2"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		Acquire::GzipIndexes "false";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Debug::NoLocking "true";
		Dir::State "$state";
		Dir::State::Lists "$state/lists";
		Dir::State::status "$state/status";
		Dir::Cache "$state/cache";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Cache::srcpkgcache "srcpkgcache.bin";
	EOF
	[[ ! -e $state/sources.list ]] || cat >>"$state/apt.conf" <<-EOF
		Dir::Etc::SourceList "$state/sources.list";
		Dir::Etc::SourceParts "/dev/null";
	EOF
	# A third party's source may lack this architecture; Debian's still serve.
	if apt-get -c "$state/apt.conf" -qq -o APT::Update::Error-Mode=any update >&2; then
		touch "$state/updated"
	fi
}

# apt_mirror LABEL: the first source of the selected state that has this label.
apt_mirror() {
	local mirror

	# shellcheck disable=SC2016
	mirror=$(apt-get -c "$apt_state/apt.conf" indextargets --format '$(REPO_URI)' "Label: $1" |
		sed -n 1p)
	[[ $mirror ]] || die "none of apt's sources is a mirror of $1"
	echo "$mirror"
}

# apt_select ARCH [SUITE]: sets the state that the functions below use. SUITE
# is another suite on the Debian mirror that the host uses.
apt_select() {
	local mirror

	if [[ ${2-} ]]; then
		apt_select "$1"
		mirror=$(apt_mirror Debian)
		apt_state+=-$2
		mkdir -p "$apt_state"
		echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $2 main" \
			>"$apt_state/sources.list"
	else
		apt_state=$cache/apt/$1
	fi
	locked "$apt_state.lock" apt_refresh "$apt_state" "$1"
}

# apt_names PREFIX: the packages that can be downloaded, newest release first.
apt_names() {
	apt-cache -c "$apt_state/apt.conf" pkgnames "$1" | sort -Vr
}

# apt_dependency PACKAGE REGEX: the first direct dependency that matches, be it
# in the archive or not.
apt_dependency() {
	apt-cache -c "$apt_state/apt.conf" depends "$1" |
		sed -En 's/^ *\|?Depends: <?([^>:]*).*/\1/p' | grep -E "$2" | sed -n 1p
}

# apt_closure PACKAGE...: these packages and all that they depend on.
apt_closure() {
	apt-get -c "$apt_state/apt.conf" install --simulate "$@" | awk '$1 == "Inst" { print $2 }'
}

# apt_unpack DIR PACKAGE...: DIR/.shlibs says which package has which library.
apt_unpack() {
	local debs=$1/.debs deb

	mkdir -p "$debs"
	(cd "$debs" && quietly apt-get -c "$apt_state/apt.conf" download "${@:2}")
	for deb in "$debs"/*.deb; do
		dpkg-deb -x "$deb" "$1"
		dpkg-deb -I "$deb" shlibs >>"$1/.shlibs" 2>/dev/null || true
	done
	rm -r "$debs"
}

# apt_download_source DIR PACKAGE: from the Debian suites of the selected state.
apt_download_source() {
	local state=$apt_state-source keyring=/usr/share/keyrings/debian-archive-keyring.gpg

	mkdir -p "$state" "$1"
	apt-get -c "$apt_state/apt.conf" indextargets 'Label: Debian' \
		--format "deb-src [signed-by=$keyring] \$(REPO_URI) \$(RELEASE) main" |
		sort -u >"$state/sources.list"
	locked "$state.lock" apt_refresh "$state" "$(dpkg --print-architecture)"
	(cd "$1" && quietly apt-get -c "$state/apt.conf" source --download-only "$2")
}
