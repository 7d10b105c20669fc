namespace Retention.Science.OvenModels;

/// <summary>
/// How an instrument's flow and oven depart from its method (after Boswell 2012). The default is no departure.
/// </summary>
/// <param name="LogHoldUp">The logarithm of a factor on the hold-up time.</param>
/// <param name="OffsetK">How much warmer than stated the oven is at 150 °C.</param>
/// <param name="Slope">How that grows for each kelvin.</param>
/// <param name="LagS">How long the column's temperature follows behind the programme.</param>
internal readonly record struct InstrumentCorrection(double LogHoldUp, double OffsetK, double Slope, double LagS)
{
    private const double PivotC = 150;

    /// <summary>The column's temperature where the oven is set to one.</summary>
    public double ActualKelvin(double setCelsius) =>
        RetentionParameters.IcePointK + setCelsius + OffsetK + Slope * (setCelsius - PivotC);
}
