# "make pictures" draws every picture of the README and the manual again, from the synthetic lamps.

PICTURES = man/pictures
DRAWN = $(BUILD)/pictures
PICTURE_LAMP = $(BUILD)/samples/matrix.lid

SHOT_driver = $(PICTURE_LAMP) --size 1100x500
SHOT_wall = $(PICTURE_LAMP) --size 1100x460 --scene wall --view wall --lamps left --rules r112-b-low \
	--wall-distance 25
SHOT_bird = $(PICTURE_LAMP) --size 1100x440 --mode high --view bird --display lux --isolux --bare
SHOT_arrow = $(BUILD)/samples/pixel.lid --size 1100x400 --weights $(DRAWN)/arrow.csv --lamps left \
	--eye 0,0,4 --look 0,-20
GUIDING = $(BUILD)/samples/imager.lid --size 1100x440 --mode guide --lamps left --bare \
	--eye 0,0,4 --look 0,-12.5 --fov 28 --exposure 0.5
SHOT_carpet = $(GUIDING) --frame $(DRAWN)/carpet-frame.png
SHOT_symbol = $(GUIDING) --frame $(DRAWN)/warning-frame.png
MEETING = $(PICTURE_LAMP) --size 1100x440 --traffic oncoming --start 4.1
SHOT_dry = $(MEETING) --glare eye
SHOT_wet = $(MEETING) --glare eye --wet 0.9
SHOT_fog = $(MEETING) --adb --visibility 150
SHOT_gap = $(PICTURE_LAMP) --size 1100x440 --traffic preceding --start 1 --adb --visibility 150
SHOT_street = $(PICTURE_LAMP) --size 1100x500 --street-lamp samples/street_lamp.ldt --solid
SHOT_tunnel = $(PICTURE_LAMP) --size 1100x440 --scene tunnel --bounce sensor --exposure 0.5
PLOT_candela = --rules r112-b-low --h-range -25,25 --v-range -8,6
PLOT_road = --kind road
PLOT_colour = --kind colour --h-range -12,12 --v-range -4,3
PLOT_cie = --kind cie
PLOT_cut = --kind cut --mode low --mode high --at 0,-0.57
PLOT_gradient = --kind gradient --rules r149-c-low
PLOT_sources = --kind sources --mode high --h-range -24,24
SHOTS = driver wall bird arrow carpet symbol dry wet fog gap street tunnel
PLOTS = candela road cut gradient sources

.PHONY: pictures

pictures: $(patsubst %,$(PICTURES)/%.jpg,window page colour cie $(SHOTS)) $(PLOTS:%=$(PICTURES)/%.png)

$(PICTURES)/%.jpg: $(DRAWN)/%.png
	convert $< -strip -sampling-factor 1x1 -quality 86 $@

$(PLOTS:%=$(PICTURES)/%.png): $(PICTURES)/%.png: $(PICTURE_LAMP) man/pictures.mk | $(DRAWN)
	$(BUILD)/bin/lidpack plot $< $(PLOT_$*) -o $(DRAWN)/$*.png
	convert $(DRAWN)/$*.png -resize 1100x +dither -colors 255 -strip png8:$@

$(SHOTS:%=$(DRAWN)/%.png): $(DRAWN)/%.png: all $(PICTURE_LAMP) | $(DRAWN)
	$(BUILD)/bin/lidview $(SHOT_$*) --screenshot $@

# These have too many colours for a palette, so they become JPEG.
$(DRAWN)/colour.png $(DRAWN)/cie.png: $(DRAWN)/%.png: all | $(DRAWN)
	$(BUILD)/bin/lidpack plot samples/projector $(PLOT_$*) -o $@
	convert $@ -resize 1100x $@

$(DRAWN)/arrow.png: $(DRAWN)/arrow.csv

$(DRAWN)/arrow.csv: $(BUILD)/samples/pixel.lid samples/arrow.png | $(DRAWN)
	$(BUILD)/bin/lidpack solve $< --target samples/arrow.png -o $@

$(DRAWN)/carpet.png: $(DRAWN)/carpet-frame.png
$(DRAWN)/symbol.png: $(DRAWN)/warning-frame.png
$(DRAWN)/carpet-frame.png: PLACING = --road-range 14,25 --width 1.8

$(DRAWN)/%-frame.png: $(BUILD)/samples/imager.lid samples/%.png | $(DRAWN)
	$(BUILD)/bin/lidpack solve $< --target samples/$*.png $(PLACING) -o $@

$(DRAWN)/window.png: all $(PICTURE_LAMP) | $(DRAWN)
	xvfb-run -a -s "-screen 0 1280x830x24" man/photograph-window $@ \
		$(BUILD)/bin/lidview $(PICTURE_LAMP) --size 1280x830 $(DEMO_DRIVE) $(DEMO_BEND)

$(DRAWN)/page.png: all $(PICTURE_LAMP) | $(DRAWN)
	$(BUILD)/bin/lidpack export $(PICTURE_LAMP) --for web --rules r112-b-low --rules r112-b-high -o $(DRAWN)/page.html
	chromium --headless --no-sandbox --window-size=1200,860 --virtual-time-budget=5000 \
		--screenshot=$@ $(DRAWN)/page.html
	convert $@ -trim -bordercolor '#0d1017' -border 12 $@

$(DRAWN):
	mkdir -p $@ $(PICTURES)
