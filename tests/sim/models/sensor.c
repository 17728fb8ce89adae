// SPDX-License-Identifier: GPL-2.0-only
/* The sensor, its light and the paper. Fractions are in 65536ths throughout. */
#include "pattern.h"
#include "sensor.h"

#define ONE			65536
#define PER_MILLE(n)		((n) * ONE / 1000)
#define COLORS			3
#define MAX_PIXELS		1000000

/* Of full scale. */
#define WHITE_LEVEL		PER_MILLE(700)
#define SATURATION		PER_MILLE(1500)
#define DARK_LEVEL		PER_MILLE(30)
#define DARK_SPREAD		PER_MILLE(6)
#define DARK_ODD		PER_MILLE(4)
/* Of a pixel's response. */
#define RESPONSE_SPREAD		PER_MILLE(100)
#define RESPONSE_ODD		PER_MILLE(30)
#define FALL_OFF		PER_MILLE(200)

struct element {
	__s32 dark_uv;
	__u32 white_uv;
};

struct sensor {
	struct sensor_config config;
	unsigned int outputs_per_color;
	__u32 saturation_uv;
	__s32 dummy_uv[2];
	bool measured;
	struct sensor_faults faults;
	__u32 lit_lines;
	struct sensor_document document;
	/* Reflectance of each 8-bit sRGB value, and one more to interpolate towards. */
	__u32 linear[257];
	__u64 charge[AFE_LEDS];

	/* The line being read out. */
	enum sensor_scene scene;
	__u32 line;
	__u32 light[COLORS];
	const __u8 *row[COLORS];
	bool dusty;
	bool faulty;

	struct element element[];
};

static __u32 scale(__u32 value, __u32 fraction)
{
	return (__u64)value * fraction >> 16;
}

size_t sensor_size(const struct sensor_config *config)
{
	unsigned int i;

	if (!config->pixels || config->pixels > MAX_PIXELS || !config->outputs ||
	    config->outputs > AFE_INPUTS || (config->rgb && config->outputs % COLORS))
		return 0;
	for (i = 0; i < config->outputs; i++)
		if (config->input[i] >= AFE_INPUTS)
			return 0;

	return sizeof(struct sensor) + sizeof(struct element) * config->pixels * config->outputs;
}

/* sRGB's power of 2.4 is a square times its own fifth root. This works in 2^-30. */
static __u32 srgb_to_linear(unsigned int value)
{
	__u64 base, square, root = 0, bit;

	if (value <= 10)
		return (value * ONE * 100 + 255 * 646) / (255 * 1292);

	base = model_div((value * 1000ULL + 55 * 255) << 30, 1055 * 255);
	square = base * base >> 30;
	for (bit = 1 << 30; bit; bit >>= 1) {
		__u64 guess = root | bit, power = guess * guess >> 30;

		if (guess <= 1 << 30 && (power * power >> 30) * guess >> 30 <= square)
			root = guess;
	}
	return (square * root + (1ULL << 43)) >> 44;
}

void sensor_init(struct sensor *sensor, const struct sensor_config *config)
{
	unsigned int value;

	memset(sensor, 0, sizeof(*sensor));
	sensor->config = *config;
	sensor->outputs_per_color = config->rgb ? config->outputs / COLORS : config->outputs;
	sensor->saturation_uv = scale(config->full_scale_uv, SATURATION);
	for (value = 0; value < 256; value++)
		sensor->linear[value] = srgb_to_linear(value);
	sensor->linear[256] = ONE;
	sensor_set_flaws(sensor, true);
}

/* The document column that pixel @x of the @nth output of its colour sees. */
static __u32 column_of(const struct sensor *sensor, unsigned int nth, __u32 x)
{
	if (sensor->config.interleaved)
		return x * sensor->outputs_per_color + nth;
	return nth * sensor->config.pixels + x;
}

static __s32 random_within(__u32 *state, __u32 limit)
{
	return (__s32)(model_random(state) % (2 * limit + 1)) - (__s32)limit;
}

/* A parabola: all the light in the middle, and FALL_OFF less at both ends. */
static __u32 light_at(const struct sensor *sensor, __u32 column)
{
	__u32 last = sensor->config.pixels * sensor->outputs_per_color - 1;
	__u32 distance = 2 * column > last ? 2 * column - last : last - 2 * column;

	distance = last ? model_div((__u64)distance * ONE, last) : 0;
	return ONE - scale(FALL_OFF, scale(distance, distance));
}

void sensor_set_flaws(struct sensor *sensor, bool on)
{
	const struct sensor_config *config = &sensor->config;
	struct element *element = sensor->element;
	__u32 state = config->seed * 2 + 0x6c078965;
	__u32 full_scale = config->full_scale_uv;
	unsigned int output;
	__u32 x;

	for (output = 0; output < config->outputs; output++) {
		for (x = 0; x < config->pixels; x++, element++) {
			__u32 column = column_of(sensor, output % sensor->outputs_per_color, x);
			__u32 dark = DARK_LEVEL + (x & 1) * DARK_ODD;
			__u32 white = scale(WHITE_LEVEL, ONE - (x & 1) * RESPONSE_ODD);

			dark += random_within(&state, DARK_SPREAD);
			white = scale(white, ONE + random_within(&state, RESPONSE_SPREAD));
			white = scale(white, light_at(sensor, column));
			element->dark_uv = scale(full_scale, on ? dark : DARK_LEVEL);
			element->white_uv = scale(full_scale, on ? white : WHITE_LEVEL);
		}
	}
	sensor->dummy_uv[0] = scale(full_scale, DARK_LEVEL);
	sensor->dummy_uv[1] = scale(full_scale, DARK_LEVEL + on * DARK_ODD);
	sensor->measured = false;
}

void sensor_set_measured(struct sensor *sensor, const __u16 *dark, const __u16 *white)
{
	__u32 full_scale = sensor->config.full_scale_uv;
	__u32 i;

	for (i = 0; i < sensor->config.pixels * sensor->config.outputs; i++) {
		sensor->element[i].dark_uv = scale(full_scale, dark[i]);
		sensor->element[i].white_uv =
			white[i] > dark[i] ? scale(full_scale, white[i] - dark[i]) : 0;
	}
	sensor->dummy_uv[0] = sensor->element[0].dark_uv;
	sensor->dummy_uv[1] = sensor->element[sensor->config.pixels > 1].dark_uv;
	sensor->measured = true;
}

bool sensor_is_measured(const struct sensor *sensor)
{
	return sensor->measured;
}

void sensor_set_faults(struct sensor *sensor, const struct sensor_faults *faults)
{
	sensor->faults = *faults;
	sensor->faults.dust_percent = model_clamp(faults->dust_percent, 0, 100);
	sensor->faults.drift_percent = model_clamp(faults->drift_percent, 0, 100);
	sensor->faults.dead_stride = faults->dead_stride ? faults->dead_stride : 1;
	sensor->lit_lines = 0;
}

static bool is_blank(__u8 c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Returns 0, which no field may be, for anything but a number and a blank. */
static __u32 ppm_number(const __u8 **next, const __u8 *end)
{
	const __u8 *p = *next;
	bool comment = false;
	__u32 value = 0;

	for (; p < end && (comment || *p == '#' || is_blank(*p)); p++)
		comment = *p == '#' || (comment && *p != '\n');
	for (; p < end && *p >= '0' && *p <= '9' && value < 1 << 24; p++)
		value = value * 10 + *p - '0';
	if (p == end || !is_blank(*p))
		return 0;

	*next = p + 1;
	return value;
}

static unsigned int pixel_bytes(const struct sensor_document *document)
{
	return document->maxval > 255 ? 2 * COLORS : COLORS;
}

bool sensor_parse_ppm(struct sensor_document *document, const __u8 *data, size_t size)
{
	struct sensor_document found;
	const __u8 *end = data + size;

	if (size < 2 || data[0] != 'P' || data[1] != '6')
		return false;

	found.raster = data + 2;
	found.width = ppm_number(&found.raster, end);
	found.height = ppm_number(&found.raster, end);
	found.maxval = ppm_number(&found.raster, end);
	if (!found.width || !found.height || !found.maxval || found.maxval > 65535 ||
	    (__u64)found.width * found.height * pixel_bytes(&found) > (size_t)(end - found.raster))
		return false;

	*document = found;
	return true;
}

void sensor_set_document(struct sensor *sensor, const struct sensor_document *document)
{
	memset(sensor->row, 0, sizeof(sensor->row));
	if (document)
		sensor->document = *document;
	else
		memset(&sensor->document, 0, sizeof(sensor->document));
}

void sensor_expose(struct sensor *sensor, const __u32 microamps[AFE_LEDS], __u32 ns)
{
	unsigned int led;

	for (led = 0; led < AFE_LEDS; led++)
		sensor->charge[led] += (__u64)microamps[led] * ns;
}

__u64 sensor_gathered_ns(const struct sensor *sensor)
{
	return model_div(sensor->charge[0] + sensor->charge[1] + sensor->charge[2],
			 SENSOR_NOMINAL_UA);
}

static __u32 lamp_strength(struct sensor *sensor)
{
	const struct sensor_faults *faults = &sensor->faults;
	__u32 left = faults->drift_lines - sensor->lit_lines;

	if (faults->no_light)
		return 0;
	if (!left || !(sensor->charge[0] | sensor->charge[1] | sensor->charge[2]))
		return ONE;

	sensor->lit_lines++;
	return ONE - model_div((__u64)left * (ONE * faults->drift_percent / 100),
			       faults->drift_lines);
}

static void gather_light(struct sensor *sensor)
{
	/* Colours differ in strength; a grey sensor under a lamp sees luminance. */
	static const __u32 efficiency[] = { ONE, PER_MILLE(900), PER_MILLE(800) };
	static const __u32 luminance[] = { 13933, 46871, 4732 };
	const struct sensor_config *config = &sensor->config;
	const __u32 *weight = config->white_lamp && !config->rgb ? luminance : efficiency;
	__u32 strength = lamp_strength(sensor);
	unsigned int color;

	for (color = 0; color < COLORS; color++) {
		__u64 charge = sensor->charge[config->white_lamp ? 0 : color];
		__u64 light = model_div(charge, (__u64)SENSOR_NOMINAL_UA * SENSOR_NOMINAL_NS >> 16);

		light = model_clamp(light, 0, 1000 * ONE);
		sensor->light[color] = scale(scale(light, weight[color]), strength);
	}
	memset(sensor->charge, 0, sizeof(sensor->charge));
}

void sensor_start(struct sensor *sensor, enum sensor_scene scene, __u32 line, __u32 row)
{
	const struct sensor_document *document = &sensor->document;
	const struct sensor_faults *faults = &sensor->faults;
	unsigned int color;

	/* The numbers begin again with each stream. */
	if (line < sensor->line)
		sensor->lit_lines -= model_clamp(faults->drift_cooling, 0, sensor->lit_lines);

	sensor->scene = scene;
	sensor->line = line;
	gather_light(sensor);
	if (scene == SENSOR_BLACK)
		memset(sensor->light, 0, sizeof(sensor->light));

	for (color = 0; color < COLORS; color++) {
		/* Rows before the first wrap around, and so lie beyond the document too. */
		__u32 y = row - (sensor->config.rgb ? color * sensor->config.row_spacing : 0);

		sensor->row[color] = NULL;
		if (scene == SENSOR_DOCUMENT && y < document->height)
			sensor->row[color] = document->raster +
					     (size_t)y * document->width * pixel_bytes(document);
	}

	sensor->dusty = scene == SENSOR_WHITE && faults->dust_period &&
			line / COLORS % faults->dust_period == 0;
	sensor->faulty = sensor->dusty || faults->dead_count;
}

static __u32 reflectance(const struct sensor *sensor, unsigned int color, __u32 column)
{
	const struct sensor_document *document = &sensor->document;
	const __u8 *sample = sensor->row[color];
	__u32 value, index;

	if (!sample || column >= document->width)
		return ONE;
	if (document->maxval == 255)
		return sensor->linear[sample[column * COLORS + color]];

	index = column * COLORS + color;
	value = document->maxval > 255 ? sample[2 * index] << 8 | sample[2 * index + 1] :
					 sample[index];
	value = value < document->maxval ? value * (255 << 8) / document->maxval : 255 << 8;
	index = value >> 8;
	return sensor->linear[index] +
	       ((sensor->linear[index + 1] - sensor->linear[index]) * (value & 0xff) >> 8);
}

static __u32 light_left(const struct sensor *sensor, __u32 column)
{
	const struct sensor_faults *faults = &sensor->faults;
	__u32 dead = column - faults->dead_column;

	if (column >= faults->dead_column && dead % faults->dead_stride == 0 &&
	    dead / faults->dead_stride < faults->dead_count)
		return 0;
	if (sensor->dusty && column - faults->dust_column < faults->dust_width)
		return ONE - ONE * faults->dust_percent / 100;
	return ONE;
}

static __s32 active_level(const struct sensor *sensor, unsigned int output, __u32 x)
{
	const struct element *element = &sensor->element[output * sensor->config.pixels + x];
	unsigned int color = 0, last = COLORS - 1;
	__u32 column, light = 0;
	__u64 signal;

	if (sensor->config.rgb) {
		for (; output >= sensor->outputs_per_color; color++)
			output -= sensor->outputs_per_color;
		last = color;
	}
	column = column_of(sensor, output, x);

	for (; color <= last; color++)
		if (sensor->light[color])
			light += scale(sensor->light[color], reflectance(sensor, color, column));
	if (sensor->faulty)
		light = scale(light, light_left(sensor, column));

	signal = (__u64)element->white_uv * light >> 16;
	return element->dark_uv + (signal < sensor->saturation_uv ? signal : sensor->saturation_uv);
}

void sensor_pixel(const struct sensor *sensor, __u32 period, __s32 level[AFE_INPUTS])
{
	const struct sensor_config *config = &sensor->config;
	__u32 x = period - config->dummy_pixels;
	unsigned int i;

	if (sensor->scene == SENSOR_PATTERN) {
		for (i = 0; i < AFE_INPUTS; i++)
			level[i] = pattern_code(i, x, sensor->line);
		return;
	}

	memset(level, 0, AFE_INPUTS * sizeof(*level));
	if (sensor->faults.no_sensor)
		return;

	for (i = 0; i < config->outputs; i++) {
		__s32 value;

		if (sensor->faults.saturated)
			value = sensor->saturation_uv;
		else if (x < config->pixels)
			value = active_level(sensor, i, x);
		else
			value = sensor->dummy_uv[x & 1];
		level[config->input[i]] = config->negative ? -value : value;
	}
}
