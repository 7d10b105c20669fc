namespace Retention.Formats.Delimited;

/// <summary>The usual headings of traces and peak tables, as keys, the most telling first.</summary>
/// <remarks>
/// Besides English, they are in German, French, Spanish, Portuguese, Italian, Dutch, Polish, Russian, Chinese and
/// Japanese.
/// </remarks>
internal static class Headings
{
    public static readonly string[] Time = List(
        "time rt retentiontime rettime rtime migrationtime migtime tr apexrt peaktime retention t mt timemin "
            + "rtmin rtsec "
            + "zeit retentionszeit retzeit migrationszeit temps tempsderétention tempsderetention tiempo "
            + "tiempoderetención "
            + "tiempoderetencion tempo tempoderetenção tempodiritenzione tijd retentietijd czas czasretencji время "
            + "времяудерживания 保留时间 时间 保持時間 時間 minutes min seconds sec milliseconds x"
    );

    public static readonly string[] Signal = List(
        "signal intensity response abundance absorbance value counts tic y intensität intensité intensidad "
            + "señal sinal segnale"
    );

    public static readonly string[] Counter = List("index point scan no number row unnamed0 nr num");

    public static readonly string[] PeakNumber = List("peak peakno peaknumber peaknr pk pic pico");

    public static readonly string[] Name = List(
        "compound name compoundname peakname component componentname analyte substance alkane solute "
            + "compounds components "
            + "analytes analytename constituent constituents metabolite chemical chemicalname identification libraryid "
            + "substanz verbindung komponente substanzname composé compose nom compuesto nombre composto "
            + "nome componente "
            + "naam verbinding nazwa związek название компонент вещество 化合物 化合物名称 化合物名 名称 成分名"
    );

    public static readonly string[] Carbon = List(
        "carbon carbonnumber carbons carbonno carbonnum carboncount carbonatoms numberofcarbons cnumber nc cn"
    );

    /// <summary>Headings that mean carbon numbers only where the values look like them.</summary>
    public static readonly string[] ShortCarbon = List(
        "c n z cno noc cnum catoms chainlength chain czahl alkane nalkane"
    );

    public static readonly string[] Area = List(
        "area peakarea fläche flaeche flache peakfläche aire surface superficie área oppervlakte oppervlak "
            + "pole powierzchnia площадь 峰面积 面积 面積"
    );

    public static readonly string[] Height = List(
        "height peakheight höhe hoehe peakhöhe hauteur altura altezza hoogte wysokość высота 峰高 高さ"
    );

    public static readonly string[] Start = List("start starttime peakstart startrt rtstart");

    public static readonly string[] End = List("end endtime peakend endrt rtend");

    public static readonly string[] WidthHalf = List("widthhalf fwhm widthathalfheight width50% w50");

    public static readonly string[] Index = List("assignedindex retentionindex ri kovatsindex kovats lri index");

    /// <summary>Headings of columns that say which injection a row belongs to, the best name for it first.</summary>
    public static readonly string[] Sample = List(
        "sample samplename sampleid injectionname probe probenname échantillon muestra amostra campione "
            + "file filename datafile datafilename injection injectionno inj run replicate vial"
    );

    /// <summary>Headings of columns that say which detector or ion a row belongs to.</summary>
    public static readonly string[] Channel = List("channel channelname detector signalname wavelength");

    public static readonly string[] Mass = List("mz mass ion");

    public static readonly string[] All =
    [
        .. Time,
        .. Signal,
        .. Name,
        .. Carbon,
        .. Area,
        .. Height,
        .. PeakNumber,
        "mz",
        "area%",
        "areapct",
    ];

    private static string[] List(string keys) => keys.Split(' ');
}
