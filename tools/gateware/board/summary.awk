# SPDX-License-Identifier: GPL-2.0-only
# Sums up nextpnr's log, whose last figures are those after routing, and fails
# if MISO takes longer than miso_limit to reach its pad. Without a limit, MISO's
# register is in the pad.

$2 == "ICESTORM_LC:" || $2 == "TRELLIS_COMB:" { cells = $3 ~ /\/$/ ? $3 $4 : $3 }
/Max frequency for clock +'([$]glbnet[$])?tick'/ { tick = $7 }
/Max frequency for clock +'([$]glbnet[$])?sck'/ { sck = $7 }
/Max delay posedge ([$]glbnet[$])?sck +-> <async>/ { miso = $(NF - 1) }

END {
	printf "%s: %s logic cells, tick up to %s MHz, SPI up to %s MHz%s\n",
		name, cells, tick, sck, miso_limit ? ", MISO " miso " ns" : ""
	if (!tick || !sck || (miso_limit && (!miso || miso + 0 > miso_limit + 0))) {
		printf "%s: a figure is missing, or MISO is too slow\n", name
		exit 1
	}
}
