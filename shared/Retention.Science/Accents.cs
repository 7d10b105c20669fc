using System.Text;

namespace Retention.Science;

/// <summary>
/// Joins letters with the accents that follow them (Unicode's form NFC), in Latin, Greek, Cyrillic, kana and Hangul.
/// <see cref="string.Normalize()"/> needs ICU, and does nothing in a program that, like ours, runs without it.
/// </summary>
public static class Accents
{
    private const char FirstAccent = '\u0300';

    // The Unicode Standard, section 3.12: a syllable is numbered by its initial, its vowel and its final, if any.
    private const int FirstSyllable = 0xAC00,
        FirstInitial = 0x1100,
        FirstVowel = 0x1161,
        NoFinal = 0x11A7,
        Vowels = 21,
        Finals = 28;

    /// <summary>The text with each letter and its accents as one character, where Unicode has one.</summary>
    public static string Compose(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange(FirstAccent, char.MaxValue))
            return text;
        var composed = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            if (composed.Length > 0 && Join(composed[^1], c) is { } joined)
                composed[^1] = joined;
            else
                // The signs of ohm, kelvin and ångström are letters under a second code.
                composed.Append(
                    c switch
                    {
                        '\u2126' => '\u03A9',
                        '\u212A' => 'K',
                        '\u212B' => '\u00C5',
                        _ => c,
                    }
                );
        }
        return composed.ToString();
    }

    private static char? Join(char letter, char accent)
    {
        if (letter is >= '\u1100' and <= '\u1112' && accent is >= '\u1161' and <= '\u1175')
            return (char)(FirstSyllable + ((letter - FirstInitial) * Vowels + accent - FirstVowel) * Finals);
        if (
            letter is >= '\uAC00' and <= '\uD7A3'
            && (letter - FirstSyllable) % Finals == 0
            && accent is >= '\u11A8' and <= '\u11C2'
        )
            return (char)(letter + accent - NoFinal);
        var pairs = PairsOf(accent);
        for (var i = 0; i < pairs.Length; i += 2)
        {
            if (pairs[i] == letter)
                return pairs[i + 1];
        }
        return null;
    }

    /// <summary>
    /// Each letter that takes the accent, followed by what it becomes. From the Unicode Character Database, version 14.
    /// </summary>
    private static string PairsOf(char accent) =>
        accent switch
        {
            '\u0300' =>
                "AÀEÈIÌNǸOÒUÙWẀYỲaàeèiìnǹoòuùwẁyỳÂẦÊỀÔỒÜǛâầêềôồüǜĂẰăằĒḔēḕŌṐōṑƠỜơờƯỪưừΑᾺΕῈΗῊΙῚΟῸΥῪΩῺαὰεὲηὴιὶοὸυὺωὼϊῒϋῢЕЀИЍеѐиѝἀἂ"
                    + "ἁἃἈἊἉἋἐἒἑἓἘἚἙἛἠἢἡἣἨἪἩἫἰἲἱἳἸἺἹἻὀὂὁὃὈὊὉὋὐὒὑὓὙὛὠὢὡὣὨὪὩὫᾀᾂᾁᾃᾈᾊᾉᾋᾐᾒᾑᾓᾘᾚᾙᾛᾠᾢᾡᾣᾨᾪᾩᾫᾳᾲῃῂῳῲ",
            '\u0301' =>
                "AÁCĆEÉGǴIÍKḰLĹMḾNŃOÓPṔRŔSŚUÚWẂYÝZŹaácćeégǵiíkḱlĺmḿnńoópṕrŕsśuúwẃyýzźÂẤÅǺÆǼÇḈÊẾÏḮÔỐÕṌØǾÜǗâấåǻæǽçḉêếïḯôốõṍøǿüǘĂẮ"
                    + "ăắĒḖēḗŌṒōṓŨṸũṹƠỚơớƯỨưứΑΆΕΈΗΉΙΊΟΌΥΎΩΏαάεέηήιίοόυύωώϊΐϋΰϒϓГЃКЌгѓкќἀἄἁἅἈἌἉἍἐἔἑἕἘἜἙἝἠἤἡἥἨἬἩἭἰἴἱἵἸἼἹἽὀὄὁὅὈὌὉὍὐὔὑὕὙὝ"
                    + "ὠὤὡὥὨὬὩὭᾀᾄᾁᾅᾈᾌᾉᾍᾐᾔᾑᾕᾘᾜᾙᾝᾠᾤᾡᾥᾨᾬᾩᾭᾳᾴῃῄῳῴ",
            '\u0302' => "AÂCĈEÊGĜHĤIÎJĴOÔSŜUÛWŴYŶZẐaâcĉeêgĝhĥiîjĵoôsŝuûwŵyŷzẑẠẬạậẸỆẹệỌỘọộ",
            '\u0303' => "AÃEẼIĨNÑOÕUŨVṼYỸaãeẽiĩnñoõuũvṽyỹÂẪÊỄÔỖâẫêễôỗĂẴăẵƠỠơỡƯỮưữ",
            '\u0304' => "AĀEĒGḠIĪOŌUŪYȲaāeēgḡiīoōuūyȳÄǞÆǢÕȬÖȪÜǕäǟæǣõȭöȫüǖǪǬǫǭȦǠȧǡȮȰȯȱΑᾹΙῙΥῩαᾱιῑυῡИӢУӮиӣуӯḶḸḷḹṚṜṛṝ",
            '\u0306' => "AĂEĔGĞIĬOŎUŬaăeĕgğiĭoŏuŭȨḜȩḝΑᾸΙῘΥῨαᾰιῐυῠАӐЕӖЖӁИЙУЎаӑеӗжӂийуўẠẶạặ",
            '\u0307' => "AȦBḂCĊDḊEĖFḞGĠHḢIİMṀNṄOȮPṖRṘSṠTṪWẆXẊYẎZŻaȧbḃcċdḋeėfḟgġhḣmṁnṅoȯpṗrṙsṡtṫwẇxẋyẏzżŚṤśṥŠṦšṧſẛṢṨṣṩ",
            '\u0308' =>
                "AÄEËHḦIÏOÖUÜWẄXẌYŸaäeëhḧiïoötẗuüwẅxẍyÿÕṎõṏŪṺūṻΙΪΥΫιϊυϋϒϔІЇАӒЕЁЖӜЗӞИӤОӦУӰЧӴЫӸЭӬаӓеёжӝзӟиӥоӧуӱчӵыӹэӭіїӘӚәӛӨӪөӫ",
            '\u0309' => "AẢEẺIỈOỎUỦYỶaảeẻiỉoỏuủyỷÂẨÊỂÔỔâẩêểôổĂẲăẳƠỞơởƯỬưử",
            '\u030A' => "AÅUŮaåuůwẘyẙ",
            '\u030B' => "OŐUŰoőuűУӲуӳ",
            '\u030C' => "AǍCČDĎEĚGǦHȞIǏKǨLĽNŇOǑRŘSŠTŤUǓZŽaǎcčdďeěgǧhȟiǐjǰkǩlľnňoǒrřsštťuǔzžÜǙüǚƷǮʒǯ",
            '\u030F' => "AȀEȄIȈOȌRȐUȔaȁeȅiȉoȍrȑuȕѴѶѵѷ",
            '\u0311' => "AȂEȆIȊOȎRȒUȖaȃeȇiȋoȏrȓuȗ",
            '\u0313' => "ΑἈΕἘΗἨΙἸΟὈΩὨαἀεἐηἠιἰοὀρῤυὐωὠᾳᾀᾼᾈῃᾐῌᾘῳᾠῼᾨ",
            '\u0314' => "ΑἉΕἙΗἩΙἹΟὉΡῬΥὙΩὩαἁεἑηἡιἱοὁρῥυὑωὡᾳᾁᾼᾉῃᾑῌᾙῳᾡῼᾩ",
            '\u031B' => "OƠUƯoơuưÒỜÓỚÕỠÙỪÚỨòờóớõỡùừúứŨỮũữỌỢọợỎỞỏởỤỰụựỦỬủử",
            '\u0323' =>
                "AẠBḄDḌEẸHḤIỊKḲLḶMṂNṆOỌRṚSṢTṬUỤVṾWẈYỴZẒaạbḅdḍeẹhḥiịkḳlḷmṃnṇoọrṛsṣtṭuụvṿwẉyỵzẓÂẬÊỆÔỘâậêệôộĂẶăặƠỢơợƯỰưựṠṨṡṩ",
            '\u0324' => "UṲuṳ",
            '\u0325' => "AḀaḁ",
            '\u0326' => "SȘTȚsștț",
            '\u0327' => "CÇDḐEȨGĢHḨKĶLĻNŅRŖSŞTŢcçdḑeȩgģhḩkķlļnņrŗsştţĆḈćḉĔḜĕḝ",
            '\u0328' => "AĄEĘIĮOǪUŲaąeęiįoǫuųŌǬōǭ",
            '\u032D' => "DḒEḘLḼNṊTṰUṶdḓeḙlḽnṋtṱuṷ",
            '\u032E' => "HḪhḫ",
            '\u0330' => "EḚIḬUṴeḛiḭuṵ",
            '\u0331' => "BḆDḎKḴLḺNṈRṞTṮZẔbḇdḏhẖkḵlḻnṉrṟtṯzẕ",
            '\u0342' => "αᾶηῆιῖυῦωῶϊῗϋῧἀἆἁἇἈἎἉἏἠἦἡἧἨἮἩἯἰἶἱἷἸἾἹἿὐὖὑὗὙὟὠὦὡὧὨὮὩὯᾀᾆᾁᾇᾈᾎᾉᾏᾐᾖᾑᾗᾘᾞᾙᾟᾠᾦᾡᾧᾨᾮᾩᾯᾳᾷῃῇῳῷ",
            '\u0345' =>
                "ΑᾼΗῌΩῼάᾴήῄαᾳηῃωῳώῴἀᾀἁᾁἂᾂἃᾃἄᾄἅᾅἆᾆἇᾇἈᾈἉᾉἊᾊἋᾋἌᾌἍᾍἎᾎἏᾏἠᾐἡᾑἢᾒἣᾓἤᾔἥᾕἦᾖἧᾗἨᾘἩᾙἪᾚἫᾛἬᾜἭᾝἮᾞἯᾟὠᾠὡᾡὢᾢὣᾣὤᾤὥᾥὦᾦὧᾧὨᾨὩᾩὪᾪὫᾫὬᾬὭᾭ"
                    + "ὮᾮὯᾯὰᾲὴῂὼῲᾶᾷῆῇῶῷ",
            '\u3099' =>
                "うゔかがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼゝゞウヴカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブヘベホボワヷヰヸヱヹヲヺヽヾ",
            '\u309A' => "はぱひぴふぷへぺほぽハパヒピフプヘペホポ",
            _ => "",
        };
}
