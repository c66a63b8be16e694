/* What labs call things, in the languages of the car industry. The lists are for word_is_one_of:
 * lower case, no accents, and a star for any letters. */
#ifndef LID_VOCABULARY_H
#define LID_VOCABULARY_H

/* Angles. */
#define H_WORDS                                                                                    \
    "h horizontal* horiz hor horz horisontal* horisontell orizzontal* poziom* waagerecht "         \
    "vodorovn* yatay горизонт* *水平* 수평* azimuth azimut acimut az x right hangle hwinkel hdeg"
#define V_WORDS                                                                                    \
    "v vertical* vertikal* verticaal vert ver pionow* senkrecht svisl* dikey вертикал* *垂直* "    \
    "*鉛直* 수직* elevation elevacion elevazione elev el y up vangle vwinkel vdeg"
#define ANGLE_WORDS                                                                                \
    "angle angles angular winkel* angolo angoli angulo angulos hoek kat uhel vinkel угол углы "    \
    "角度 각도"
#define DEGREE_WORDS "deg degree degrees degre degres grad gradi grado grados graus graden град*"
#define OTHER_ANGLE_UNITS "rad radian radians radiant radianti radianes bogenmas* mrad gon arcmin"
#define NOT_DEGREES OTHER_ANGLE_UNITS " mm cm m ft inch inches px pixel pixels"
#define POLAR_WORDS "gamma theta phi *γ* *θ* *φ*"
#define LEFT_WORDS "left links gauche sinistra izquierda"
#define RIGHT_WORDS "right rechts droite destra derecha"
#define UP_WORDS "up oben haut arriba"
#define DOWN_WORDS "down unten bas abajo"

/* Quantities. */
#define INTENSITY_WORDS                                                                            \
    "intensit* intensidad* intenzit* lichtstarke* lichtstaerke* lichtsterkte ljusstyrka "          \
    "swiatlosc svitivost valovoima fenyerosseg сила *光度* *光强* *光強* 광도"
#define ILLUMINANCE_WORDS                                                                          \
    "illuminance* illum beleuchtungsst* eclairement* illuminamento iluminancia iluminamento "      \
    "verlichtingssterkte belysningsstyrk* oswietleni* osvetlen* osvetlenost valaistusvoimakkuus "  \
    "megvilagitas aydinlik освещенност* освещённост* *照度* 조도"
#define OTHER_QUANTITY_WORDS                                                                       \
    "luminance luminanz* luminancia leuchtdichte irradiance radiance bestrahlungsst* "             \
    "strahlstarke radiant яркость *輝度* *亮度* 휘도"
#define RELATIVE_WORDS                                                                             \
    "relativ* relatif relatiev* rel irel norm inorm normed normali* normier* normee normiran* "    \
    "znormaliz* wzgledn* arb arbitrary percent* prozent* pourcent* относит* нормир* *相対* "       \
    "*相对* *正規化* *归一化* 상대*"
#define VALUE_WORDS                                                                                \
    "value values wert werte messwert* valeur valeurs valore valori valor valores waarde "         \
    "wartosc hodnota значени* reading readings"

/* Summaries of readings. */
#define TOTAL_WORDS "total totale totaal sum summe somme suma somma gesamt* итог* *合計* *合计*"
#define MEAN_WORDS                                                                                 \
    "mean avg average median mittel mittelwert* moyenne media promedio gemiddelde среднее *平均*"
#define BOUND_WORDS                                                                                \
    "min max imin imax emin emax ivmin ivmax cdmin cdmax lxmin lxmax minim* maxim* massim* maks "  \
    "mindest* hochstwert* hoechstwert* *grenze lsl usl ugw ogw мин макс *最小* *最大* *上限* "     \
    "*下限*"
#define EXTREME_WORDS BOUND_WORDS " peak"

/* The keys of notes. */
#define UNIT_WORDS                                                                                 \
    "*unit *units *einheit *einheiten unite unites unita unidad* eenheid enhet jednostka "         \
    "jednotka единиц* *単位* *单位* 단위"
#define DISTANCE_WORDS                                                                             \
    "distance dist abstand messabstand prufabstand entfernung messentfernung distanz messdistanz " \
    "distanza distancia afstand meetafstand avstand odleglosc vzdalenost расстояние *距離* "       \
    "*距离* *거리"
#define TIME_WORDS                                                                                 \
    "time times timestamp zeit zeiten zeitstempel temps tempo tiempo tijd tid czas cas время "     \
    "時間 时间 시간"

/* "in lux", "en lux". */
#define IN_WORDS "in en em w в"

#endif
