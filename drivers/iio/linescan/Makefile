# SPDX-License-Identifier: GPL-2.0-only

include $(dir $(lastword $(MAKEFILE_LIST)))compat.mk

obj-$(CONFIG_IIO_LINESCAN) += linescan.o
linescan-y := attrs.o board.o bridge.o bridge-pause.o bridge-port.o bridge-run.o
linescan-y += core.o frame.o light.o plan.o ring.o sharing.o snapshot.o stream.o
linescan-y += number.o settings.o unpack.o

ifeq ($(CONFIG_KERNEL_MODE_NEON)-$(CONFIG_CPU_BIG_ENDIAN),y-)
ccflags-y += -DLINESCAN_NEON
linescan-y += unpack-neon.o
linescan-$(CONFIG_ARM) += crc-neon.o neon-arm.o
linescan-$(CONFIG_ARM64) += neon-arm64.o
endif

obj-$(CONFIG_IIO_LINESCAN_SPI) += linescan-spi.o
linescan-spi-y := transport-spi.o

obj-$(CONFIG_IIO_LINESCAN_DMA) += linescan-dma.o
linescan-dma-y := transport-dma.o

obj-$(CONFIG_AKM_AFE) += akm-afe.o
akm-afe-y := akm-ak84x1.o akm-echo.o akm-inputs.o akm-parallel.o akm-power.o
akm-afe-y += akm-probe.o akm-registers.o akm-settings.o akm-table.o

obj-$(CONFIG_AK8406) += ak8406.o
ak8406-y := ak8406-core.o ak8406-memory.o

obj-$(CONFIG_AK8411) += ak8411.o
obj-$(CONFIG_AK8412) += ak8412.o
obj-$(CONFIG_AK8448) += ak8448.o
obj-$(CONFIG_AK8451) += ak8451.o
