<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="350.00,250.00" convBoundary="0.00,0.00,1450.00,500.00" origBoundary="-350.00,-250.00,1100.00,250.00" projParameter="!"/>

    <edge id=":A_0" function="internal">
        <lane id=":A_0_0" index="0" speed="7.33" length="11.73" shape="348.40,263.60 348.05,259.75 347.00,257.00 345.25,255.35 342.80,254.80"/>
    </edge>
    <edge id=":A_1" function="internal">
        <lane id=":A_1_0" index="0" speed="11.11" length="27.20" shape="348.40,263.60 348.40,236.40"/>
    </edge>
    <edge id=":A_2" function="internal">
        <lane id=":A_2_0" index="0" speed="9.94" length="8.55" shape="348.40,263.60 348.95,255.55 349.08,255.09"/>
    </edge>
    <edge id=":A_14" function="internal">
        <lane id=":A_14_0" index="0" speed="9.94" length="13.93" shape="349.08,255.09 350.60,249.80 353.35,246.35 357.20,245.20"/>
    </edge>
    <edge id=":A_3" function="internal">
        <lane id=":A_3_0" index="0" speed="6.51" length="9.03" shape="357.20,258.00 354.75,258.35 353.00,259.40 351.95,261.15 351.60,263.60"/>
    </edge>
    <edge id=":A_4" function="internal">
        <lane id=":A_4_0" index="0" speed="13.89" length="14.86" shape="357.20,258.00 352.88,257.50 350.00,256.40 347.12,255.30 342.80,254.80"/>
        <lane id=":A_4_1" index="1" speed="13.89" length="14.86" shape="357.20,254.80 352.88,254.30 350.00,253.20 347.12,252.10 342.80,251.60"/>
    </edge>
    <edge id=":A_6" function="internal">
        <lane id=":A_6_0" index="0" speed="9.32" length="7.76" shape="357.20,251.60 353.35,250.65 350.72,247.92"/>
    </edge>
    <edge id=":A_15" function="internal">
        <lane id=":A_15_0" index="0" speed="9.32" length="11.87" shape="350.72,247.92 350.60,247.80 348.95,243.05 348.40,236.40"/>
    </edge>
    <edge id=":A_7" function="internal">
        <lane id=":A_7_0" index="0" speed="6.51" length="9.03" shape="351.60,236.40 351.95,238.85 353.00,240.60 354.75,241.65 357.20,242.00"/>
    </edge>
    <edge id=":A_8" function="internal">
        <lane id=":A_8_0" index="0" speed="11.11" length="27.20" shape="351.60,236.40 351.60,263.60"/>
    </edge>
    <edge id=":A_9" function="internal">
        <lane id=":A_9_0" index="0" speed="9.32" length="7.05" shape="351.60,236.40 351.05,243.05 350.92,243.41"/>
    </edge>
    <edge id=":A_16" function="internal">
        <lane id=":A_16_0" index="0" speed="9.32" length="12.57" shape="350.92,243.41 349.40,247.80 346.65,250.65 342.80,251.60"/>
    </edge>
    <edge id=":A_10" function="internal">
        <lane id=":A_10_0" index="0" speed="6.51" length="9.03" shape="342.80,242.00 345.25,241.65 347.00,240.60 348.05,238.85 348.40,236.40"/>
    </edge>
    <edge id=":A_11" function="internal">
        <lane id=":A_11_0" index="0" speed="13.89" length="14.40" shape="342.80,242.00 357.20,242.00"/>
        <lane id=":A_11_1" index="1" speed="13.89" length="14.40" shape="342.80,245.20 357.20,245.20"/>
    </edge>
    <edge id=":A_13" function="internal">
        <lane id=":A_13_0" index="0" speed="9.32" length="3.97" shape="342.80,248.40 346.65,249.35"/>
    </edge>
    <edge id=":A_17" function="internal">
        <lane id=":A_17_0" index="0" speed="9.32" length="15.66" shape="346.65,249.35 349.40,252.20 351.05,256.95 351.60,263.60"/>
    </edge>
    <edge id=":A_B.split_0" function="internal">
        <lane id=":A_B.split_0_0" index="0" speed="13.89" length="8.27" shape="676.00,242.00 684.00,242.00"/>
        <lane id=":A_B.split_0_1" index="1" speed="13.89" length="8.27" shape="676.00,245.20 684.00,245.20"/>
        <lane id=":A_B.split_0_2" index="2" speed="13.89" length="8.27" shape="676.00,245.20 678.46,245.70 680.00,246.80 681.54,247.90 684.00,248.40"/>
    </edge>
    <edge id=":B_0" function="internal">
        <lane id=":B_0_0" index="0" speed="6.51" length="9.03" shape="742.00,263.60 741.65,261.15 740.60,259.40 738.85,258.35 736.40,258.00"/>
    </edge>
    <edge id=":B_1" function="internal">
        <lane id=":B_1_0" index="0" speed="13.89" length="27.43" shape="742.00,263.60 742.50,254.98 743.60,248.61 744.70,242.94 745.20,236.40"/>
        <lane id=":B_1_1" index="1" speed="13.89" length="27.43" shape="745.20,263.60 745.70,254.98 746.80,248.61 747.90,242.94 748.40,236.40"/>
    </edge>
    <edge id=":B_3" function="internal">
        <lane id=":B_3_0" index="0" speed="10.88" length="9.75" shape="748.40,263.60 749.35,255.55 750.08,254.08"/>
    </edge>
    <edge id=":B_16" function="internal">
        <lane id=":B_16_0" index="0" speed="10.88" length="17.39" shape="750.08,254.08 752.20,249.80 756.95,246.35 763.60,245.20"/>
    </edge>
    <edge id=":B_4" function="internal">
        <lane id=":B_4_0" index="0" speed="7.33" length="11.73" shape="763.60,258.00 759.75,258.35 757.00,259.40 755.35,261.15 754.80,263.60"/>
    </edge>
    <edge id=":B_5" function="internal">
        <lane id=":B_5_0" index="0" speed="13.89" length="27.20" shape="763.60,258.00 736.40,258.00"/>
        <lane id=":B_5_1" index="1" speed="13.89" length="27.20" shape="763.60,254.80 736.40,254.80"/>
    </edge>
    <edge id=":B_7" function="internal">
        <lane id=":B_7_0" index="0" speed="10.36" length="12.07" shape="763.60,251.60 756.95,250.65 752.36,247.90"/>
    </edge>
    <edge id=":B_17" function="internal">
        <lane id=":B_17_0" index="0" speed="10.36" length="12.44" shape="752.36,247.90 752.20,247.80 749.35,243.05 748.40,236.40"/>
    </edge>
    <edge id=":B_8" function="internal">
        <lane id=":B_8_0" index="0" speed="6.51" length="9.03" shape="758.00,236.40 758.35,238.85 759.40,240.60 761.15,241.65 763.60,242.00"/>
    </edge>
    <edge id=":B_9" function="internal">
        <lane id=":B_9_0" index="0" speed="13.89" length="27.43" shape="758.00,236.40 757.50,245.02 756.40,251.39 755.30,257.06 754.80,263.60"/>
        <lane id=":B_9_1" index="1" speed="13.89" length="27.43" shape="754.80,236.40 754.30,245.02 753.20,251.39 752.10,257.06 751.60,263.60"/>
    </edge>
    <edge id=":B_11" function="internal">
        <lane id=":B_11_0" index="0" speed="10.88" length="9.75" shape="751.60,236.40 750.65,244.45 749.92,245.92"/>
    </edge>
    <edge id=":B_18" function="internal">
        <lane id=":B_18_0" index="0" speed="10.88" length="17.39" shape="749.92,245.92 747.80,250.20 743.05,253.65 736.40,254.80"/>
    </edge>
    <edge id=":B_12" function="internal">
        <lane id=":B_12_0" index="0" speed="7.33" length="11.73" shape="736.40,242.00 740.25,241.65 743.00,240.60 744.65,238.85 745.20,236.40"/>
    </edge>
    <edge id=":B_13" function="internal">
        <lane id=":B_13_0" index="0" speed="13.89" length="27.20" shape="736.40,242.00 763.60,242.00"/>
        <lane id=":B_13_1" index="1" speed="13.89" length="27.20" shape="736.40,245.20 763.60,245.20"/>
    </edge>
    <edge id=":B_15" function="internal">
        <lane id=":B_15_0" index="0" speed="10.36" length="12.07" shape="736.40,248.40 743.05,249.35 747.64,252.10"/>
    </edge>
    <edge id=":B_19" function="internal">
        <lane id=":B_19_0" index="0" speed="10.36" length="12.44" shape="747.64,252.10 747.80,252.20 750.65,256.95 751.60,263.60"/>
    </edge>
    <edge id=":B_A.split_0" function="internal">
        <lane id=":B_A.split_0_0" index="0" speed="13.89" length="8.27" shape="424.00,258.00 416.00,258.00"/>
        <lane id=":B_A.split_0_1" index="1" speed="13.89" length="8.27" shape="424.00,254.80 416.00,254.80"/>
        <lane id=":B_A.split_0_2" index="2" speed="13.89" length="8.27" shape="424.00,254.80 421.54,254.30 420.00,253.20 418.46,252.10 416.00,251.60"/>
    </edge>
    <edge id=":B_C.split_0" function="internal">
        <lane id=":B_C.split_0_0" index="0" speed="13.89" length="8.27" shape="1026.00,242.00 1034.00,242.00"/>
        <lane id=":B_C.split_0_1" index="1" speed="13.89" length="8.27" shape="1026.00,245.20 1034.00,245.20"/>
        <lane id=":B_C.split_0_2" index="2" speed="13.89" length="8.27" shape="1026.00,245.20 1028.46,245.70 1030.00,246.80 1031.54,247.90 1034.00,248.40"/>
    </edge>
    <edge id=":C_0" function="internal">
        <lane id=":C_0_0" index="0" speed="6.51" length="9.03" shape="1098.40,263.60 1098.05,261.15 1097.00,259.40 1095.25,258.35 1092.80,258.00"/>
    </edge>
    <edge id=":C_1" function="internal">
        <lane id=":C_1_0" index="0" speed="11.11" length="27.20" shape="1098.40,263.60 1098.40,236.40"/>
    </edge>
    <edge id=":C_2" function="internal">
        <lane id=":C_2_0" index="0" speed="9.32" length="7.05" shape="1098.40,263.60 1098.95,256.95 1099.08,256.59"/>
    </edge>
    <edge id=":C_14" function="internal">
        <lane id=":C_14_0" index="0" speed="9.32" length="12.57" shape="1099.08,256.59 1100.60,252.20 1103.35,249.35 1107.20,248.40"/>
    </edge>
    <edge id=":C_3" function="internal">
        <lane id=":C_3_0" index="0" speed="6.51" length="9.03" shape="1107.20,258.00 1104.75,258.35 1103.00,259.40 1101.95,261.15 1101.60,263.60"/>
    </edge>
    <edge id=":C_4" function="internal">
        <lane id=":C_4_0" index="0" speed="13.89" length="14.40" shape="1107.20,258.00 1092.80,258.00"/>
        <lane id=":C_4_1" index="1" speed="13.89" length="14.40" shape="1107.20,254.80 1092.80,254.80"/>
    </edge>
    <edge id=":C_6" function="internal">
        <lane id=":C_6_0" index="0" speed="9.32" length="3.97" shape="1107.20,251.60 1103.35,250.65"/>
    </edge>
    <edge id=":C_15" function="internal">
        <lane id=":C_15_0" index="0" speed="9.32" length="15.66" shape="1103.35,250.65 1100.60,247.80 1098.95,243.05 1098.40,236.40"/>
    </edge>
    <edge id=":C_7" function="internal">
        <lane id=":C_7_0" index="0" speed="7.33" length="11.73" shape="1101.60,236.40 1101.95,240.25 1103.00,243.00 1104.75,244.65 1107.20,245.20"/>
    </edge>
    <edge id=":C_8" function="internal">
        <lane id=":C_8_0" index="0" speed="11.11" length="27.20" shape="1101.60,236.40 1101.60,263.60"/>
    </edge>
    <edge id=":C_9" function="internal">
        <lane id=":C_9_0" index="0" speed="9.94" length="8.55" shape="1101.60,236.40 1101.05,244.45 1100.92,244.91"/>
    </edge>
    <edge id=":C_16" function="internal">
        <lane id=":C_16_0" index="0" speed="9.94" length="13.93" shape="1100.92,244.91 1099.40,250.20 1096.65,253.65 1092.80,254.80"/>
    </edge>
    <edge id=":C_10" function="internal">
        <lane id=":C_10_0" index="0" speed="6.51" length="9.03" shape="1092.80,242.00 1095.25,241.65 1097.00,240.60 1098.05,238.85 1098.40,236.40"/>
    </edge>
    <edge id=":C_11" function="internal">
        <lane id=":C_11_0" index="0" speed="13.89" length="14.86" shape="1092.80,242.00 1097.12,242.50 1100.00,243.60 1102.88,244.70 1107.20,245.20"/>
        <lane id=":C_11_1" index="1" speed="13.89" length="14.86" shape="1092.80,245.20 1097.12,245.70 1100.00,246.80 1102.88,247.90 1107.20,248.40"/>
    </edge>
    <edge id=":C_13" function="internal">
        <lane id=":C_13_0" index="0" speed="9.32" length="7.76" shape="1092.80,248.40 1096.65,249.35 1099.28,252.08"/>
    </edge>
    <edge id=":C_17" function="internal">
        <lane id=":C_17_0" index="0" speed="9.32" length="11.87" shape="1099.28,252.08 1099.40,252.20 1101.05,256.95 1101.60,263.60"/>
    </edge>
    <edge id=":C_B.split_0" function="internal">
        <lane id=":C_B.split_0_0" index="0" speed="13.89" length="8.27" shape="824.00,258.00 816.00,258.00"/>
        <lane id=":C_B.split_0_1" index="1" speed="13.89" length="8.27" shape="824.00,254.80 816.00,254.80"/>
        <lane id=":C_B.split_0_2" index="2" speed="13.89" length="8.27" shape="824.00,254.80 821.54,254.30 820.00,253.20 818.46,252.10 816.00,251.60"/>
    </edge>
    <edge id=":east_C.split_0" function="internal">
        <lane id=":east_C.split_0_0" index="0" speed="13.89" length="8.27" shape="1174.00,258.00 1166.00,258.00"/>
        <lane id=":east_C.split_0_1" index="1" speed="13.89" length="8.27" shape="1174.00,254.80 1166.00,254.80"/>
        <lane id=":east_C.split_0_2" index="2" speed="13.89" length="8.27" shape="1174.00,254.80 1171.54,254.30 1170.00,253.20 1168.46,252.10 1166.00,251.60"/>
    </edge>
    <edge id=":northB_B.split_0" function="internal">
        <lane id=":northB_B.split_0_0" index="0" speed="13.89" length="8.27" shape="742.00,324.00 742.00,316.00"/>
        <lane id=":northB_B.split_0_1" index="1" speed="13.89" length="8.27" shape="745.20,324.00 745.20,316.00"/>
        <lane id=":northB_B.split_0_2" index="2" speed="13.89" length="8.27" shape="745.20,324.00 745.70,321.54 746.80,320.00 747.90,318.46 748.40,316.00"/>
    </edge>
    <edge id=":southB_B.split_0" function="internal">
        <lane id=":southB_B.split_0_0" index="0" speed="13.89" length="8.27" shape="758.00,176.00 758.00,184.00"/>
        <lane id=":southB_B.split_0_1" index="1" speed="13.89" length="8.27" shape="754.80,176.00 754.80,184.00"/>
        <lane id=":southB_B.split_0_2" index="2" speed="13.89" length="8.27" shape="754.80,176.00 754.30,178.46 753.20,180.00 752.10,181.54 751.60,184.00"/>
    </edge>
    <edge id=":west_A.split_0" function="internal">
        <lane id=":west_A.split_0_0" index="0" speed="13.89" length="8.27" shape="276.00,242.00 284.00,242.00"/>
        <lane id=":west_A.split_0_1" index="1" speed="13.89" length="8.27" shape="276.00,245.20 284.00,245.20"/>
        <lane id=":west_A.split_0_2" index="2" speed="13.89" length="8.27" shape="276.00,245.20 278.46,245.70 280.00,246.80 281.54,247.90 284.00,248.40"/>
    </edge>

    <edge id="A_B" from="A" to="A_B.split" name="Lincoln Avenue" priority="3" shape="350.00,246.80 680.00,246.80">
        <lane id="A_B_0" index="0" speed="13.89" length="318.80" shape="357.20,242.00 676.00,242.00"/>
        <lane id="A_B_1" index="1" speed="13.89" length="318.80" shape="357.20,245.20 676.00,245.20"/>
    </edge>
    <edge id="A_B.bay" from="A_B.split" to="B" name="Lincoln Avenue" priority="3">
        <lane id="A_B.bay_0" index="0" speed="13.89" length="52.40" shape="684.00,242.00 736.40,242.00"/>
        <lane id="A_B.bay_1" index="1" speed="13.89" length="52.40" shape="684.00,245.20 736.40,245.20"/>
        <lane id="A_B.bay_2" index="2" speed="13.89" length="52.40" shape="684.00,248.40 736.40,248.40"/>
    </edge>
    <edge id="A_northA" from="A" to="northA" name="Oak Street" priority="1">
        <lane id="A_northA_0" index="0" speed="11.11" length="236.40" shape="351.60,263.60 351.60,500.00"/>
    </edge>
    <edge id="A_southA" from="A" to="southA" name="Oak Street" priority="1">
        <lane id="A_southA_0" index="0" speed="11.11" length="236.40" shape="348.40,236.40 348.40,0.00"/>
    </edge>
    <edge id="A_west" from="A" to="west" name="Lincoln Avenue" priority="3">
        <lane id="A_west_0" index="0" speed="13.89" length="342.80" shape="342.80,254.80 0.00,254.80"/>
        <lane id="A_west_1" index="1" speed="13.89" length="342.80" shape="342.80,251.60 0.00,251.60"/>
    </edge>
    <edge id="B_A" from="B" to="B_A.split" name="Lincoln Avenue" priority="3" shape="750.00,253.20 420.00,253.20">
        <lane id="B_A_0" index="0" speed="13.89" length="312.40" shape="736.40,258.00 424.00,258.00"/>
        <lane id="B_A_1" index="1" speed="13.89" length="312.40" shape="736.40,254.80 424.00,254.80"/>
    </edge>
    <edge id="B_A.bay" from="B_A.split" to="A" name="Lincoln Avenue" priority="3">
        <lane id="B_A.bay_0" index="0" speed="13.89" length="58.80" shape="416.00,258.00 357.20,258.00"/>
        <lane id="B_A.bay_1" index="1" speed="13.89" length="58.80" shape="416.00,254.80 357.20,254.80"/>
        <lane id="B_A.bay_2" index="2" speed="13.89" length="58.80" shape="416.00,251.60 357.20,251.60"/>
    </edge>
    <edge id="B_C" from="B" to="B_C.split" name="Lincoln Avenue" priority="3" shape="750.00,246.80 1030.00,246.80">
        <lane id="B_C_0" index="0" speed="13.89" length="262.40" shape="763.60,242.00 1026.00,242.00"/>
        <lane id="B_C_1" index="1" speed="13.89" length="262.40" shape="763.60,245.20 1026.00,245.20"/>
    </edge>
    <edge id="B_C.bay" from="B_C.split" to="C" name="Lincoln Avenue" priority="3">
        <lane id="B_C.bay_0" index="0" speed="13.89" length="58.80" shape="1034.00,242.00 1092.80,242.00"/>
        <lane id="B_C.bay_1" index="1" speed="13.89" length="58.80" shape="1034.00,245.20 1092.80,245.20"/>
        <lane id="B_C.bay_2" index="2" speed="13.89" length="58.80" shape="1034.00,248.40 1092.80,248.40"/>
    </edge>
    <edge id="B_northB" from="B" to="northB" name="Route 9" priority="2">
        <lane id="B_northB_0" index="0" speed="13.89" length="236.40" shape="754.80,263.60 754.80,500.00"/>
        <lane id="B_northB_1" index="1" speed="13.89" length="236.40" shape="751.60,263.60 751.60,500.00"/>
    </edge>
    <edge id="B_southB" from="B" to="southB" name="Route 9" priority="2">
        <lane id="B_southB_0" index="0" speed="13.89" length="236.40" shape="745.20,236.40 745.20,0.00"/>
        <lane id="B_southB_1" index="1" speed="13.89" length="236.40" shape="748.40,236.40 748.40,0.00"/>
    </edge>
    <edge id="C_B" from="C" to="C_B.split" name="Lincoln Avenue" priority="3" shape="1100.00,253.20 820.00,253.20">
        <lane id="C_B_0" index="0" speed="13.89" length="268.80" shape="1092.80,258.00 824.00,258.00"/>
        <lane id="C_B_1" index="1" speed="13.89" length="268.80" shape="1092.80,254.80 824.00,254.80"/>
    </edge>
    <edge id="C_B.bay" from="C_B.split" to="B" name="Lincoln Avenue" priority="3">
        <lane id="C_B.bay_0" index="0" speed="13.89" length="52.40" shape="816.00,258.00 763.60,258.00"/>
        <lane id="C_B.bay_1" index="1" speed="13.89" length="52.40" shape="816.00,254.80 763.60,254.80"/>
        <lane id="C_B.bay_2" index="2" speed="13.89" length="52.40" shape="816.00,251.60 763.60,251.60"/>
    </edge>
    <edge id="C_east" from="C" to="east" name="Lincoln Avenue" priority="3">
        <lane id="C_east_0" index="0" speed="13.89" length="342.80" shape="1107.20,245.20 1450.00,245.20"/>
        <lane id="C_east_1" index="1" speed="13.89" length="342.80" shape="1107.20,248.40 1450.00,248.40"/>
    </edge>
    <edge id="C_northC" from="C" to="northC" name="Elm Street" priority="1">
        <lane id="C_northC_0" index="0" speed="11.11" length="236.40" shape="1101.60,263.60 1101.60,500.00"/>
    </edge>
    <edge id="C_southC" from="C" to="southC" name="Elm Street" priority="1">
        <lane id="C_southC_0" index="0" speed="11.11" length="236.40" shape="1098.40,236.40 1098.40,0.00"/>
    </edge>
    <edge id="east_C" from="east" to="east_C.split" name="Lincoln Avenue" priority="3" shape="1450.00,253.20 1170.00,253.20">
        <lane id="east_C_0" index="0" speed="13.89" length="276.00" shape="1450.00,258.00 1174.00,258.00"/>
        <lane id="east_C_1" index="1" speed="13.89" length="276.00" shape="1450.00,254.80 1174.00,254.80"/>
    </edge>
    <edge id="east_C.bay" from="east_C.split" to="C" name="Lincoln Avenue" priority="3">
        <lane id="east_C.bay_0" index="0" speed="13.89" length="58.80" shape="1166.00,258.00 1107.20,258.00"/>
        <lane id="east_C.bay_1" index="1" speed="13.89" length="58.80" shape="1166.00,254.80 1107.20,254.80"/>
        <lane id="east_C.bay_2" index="2" speed="13.89" length="58.80" shape="1166.00,251.60 1107.20,251.60"/>
    </edge>
    <edge id="northA_A" from="northA" to="A" name="Oak Street" priority="1">
        <lane id="northA_A_0" index="0" speed="11.11" length="236.40" shape="348.40,500.00 348.40,263.60"/>
    </edge>
    <edge id="northB_B" from="northB" to="northB_B.split" name="Route 9" priority="2" shape="746.80,500.00 746.80,320.00">
        <lane id="northB_B_0" index="0" speed="13.89" length="176.00" shape="742.00,500.00 742.00,324.00"/>
        <lane id="northB_B_1" index="1" speed="13.89" length="176.00" shape="745.20,500.00 745.20,324.00"/>
    </edge>
    <edge id="northB_B.bay" from="northB_B.split" to="B" name="Route 9" priority="2">
        <lane id="northB_B.bay_0" index="0" speed="13.89" length="52.40" shape="742.00,316.00 742.00,263.60"/>
        <lane id="northB_B.bay_1" index="1" speed="13.89" length="52.40" shape="745.20,316.00 745.20,263.60"/>
        <lane id="northB_B.bay_2" index="2" speed="13.89" length="52.40" shape="748.40,316.00 748.40,263.60"/>
    </edge>
    <edge id="northC_C" from="northC" to="C" name="Elm Street" priority="1">
        <lane id="northC_C_0" index="0" speed="11.11" length="236.40" shape="1098.40,500.00 1098.40,263.60"/>
    </edge>
    <edge id="southA_A" from="southA" to="A" name="Oak Street" priority="1">
        <lane id="southA_A_0" index="0" speed="11.11" length="236.40" shape="351.60,0.00 351.60,236.40"/>
    </edge>
    <edge id="southB_B" from="southB" to="southB_B.split" name="Route 9" priority="2" shape="753.20,0.00 753.20,180.00">
        <lane id="southB_B_0" index="0" speed="13.89" length="176.00" shape="758.00,0.00 758.00,176.00"/>
        <lane id="southB_B_1" index="1" speed="13.89" length="176.00" shape="754.80,0.00 754.80,176.00"/>
    </edge>
    <edge id="southB_B.bay" from="southB_B.split" to="B" name="Route 9" priority="2">
        <lane id="southB_B.bay_0" index="0" speed="13.89" length="52.40" shape="758.00,184.00 758.00,236.40"/>
        <lane id="southB_B.bay_1" index="1" speed="13.89" length="52.40" shape="754.80,184.00 754.80,236.40"/>
        <lane id="southB_B.bay_2" index="2" speed="13.89" length="52.40" shape="751.60,184.00 751.60,236.40"/>
    </edge>
    <edge id="southC_C" from="southC" to="C" name="Elm Street" priority="1">
        <lane id="southC_C_0" index="0" speed="11.11" length="236.40" shape="1101.60,0.00 1101.60,236.40"/>
    </edge>
    <edge id="west_A" from="west" to="west_A.split" name="Lincoln Avenue" priority="3" shape="0.00,246.80 280.00,246.80">
        <lane id="west_A_0" index="0" speed="13.89" length="276.00" shape="0.00,242.00 276.00,242.00"/>
        <lane id="west_A_1" index="1" speed="13.89" length="276.00" shape="0.00,245.20 276.00,245.20"/>
    </edge>
    <edge id="west_A.bay" from="west_A.split" to="A" name="Lincoln Avenue" priority="3">
        <lane id="west_A.bay_0" index="0" speed="13.89" length="58.80" shape="284.00,242.00 342.80,242.00"/>
        <lane id="west_A.bay_1" index="1" speed="13.89" length="58.80" shape="284.00,245.20 342.80,245.20"/>
        <lane id="west_A.bay_2" index="2" speed="13.89" length="58.80" shape="284.00,248.40 342.80,248.40"/>
    </edge>

    <tlLogic id="A" type="NEMA" programID="0" offset="0">
        <phase duration="90" state="rrrrrrrrrrrrrG" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="1"/>
        <phase duration="90" state="rrrGGGgrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="2"/>
        <phase duration="90" state="rrrrrrGrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="5"/>
        <phase duration="90" state="rrrrrrrrrrGGGg" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="6"/>
        <phase duration="90" state="GGgrrrrrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="4"/>
        <phase duration="90" state="rrrrrrrGGgrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="8"/>
        <param key="barrier2Phases" value="2,6"/>
        <param key="barrierPhases" value="4,8"/>
        <param key="ring1" value="1,2,0,4"/>
        <param key="ring2" value="5,6,0,8"/>
    </tlLogic>
    <tlLogic id="B" type="NEMA" programID="0" offset="0">
        <phase duration="90" state="rrrrrrrGrrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="1"/>
        <phase duration="90" state="rrrrrrrrrrrrGGGg" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="2"/>
        <phase duration="90" state="rrrrrrrrrrrrrrrG" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="5"/>
        <phase duration="90" state="rrrrGGGgrrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="6"/>
        <phase duration="90" state="rrrrrrrrrrrGrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="3"/>
        <phase duration="90" state="GGGgrrrrrrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="4"/>
        <phase duration="90" state="rrrGrrrrrrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="7"/>
        <phase duration="90" state="rrrrrrrrGGGgrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="8"/>
        <param key="barrier2Phases" value="2,6"/>
        <param key="barrierPhases" value="4,8"/>
        <param key="ring1" value="1,2,3,4"/>
        <param key="ring2" value="5,6,7,8"/>
    </tlLogic>
    <tlLogic id="C" type="NEMA" programID="0" offset="0">
        <phase duration="90" state="rrrrrrGrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="1"/>
        <phase duration="90" state="rrrrrrrrrrGGGg" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="2"/>
        <phase duration="90" state="rrrrrrrrrrrrrG" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="5"/>
        <phase duration="90" state="rrrGGGgrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="6"/>
        <phase duration="90" state="GGgrrrrrrrrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="4"/>
        <phase duration="90" state="rrrrrrrGGgrrrr" minDur="5" maxDur="50" vehext="2" yellow="3" red="2" name="8"/>
        <param key="barrier2Phases" value="2,6"/>
        <param key="barrierPhases" value="4,8"/>
        <param key="ring1" value="1,2,0,4"/>
        <param key="ring2" value="5,6,0,8"/>
    </tlLogic>

    <junction id="A" type="traffic_light" x="350.00" y="250.00" incLanes="northA_A_0 B_A.bay_0 B_A.bay_1 B_A.bay_2 southA_A_0 west_A.bay_0 west_A.bay_1 west_A.bay_2" intLanes=":A_0_0 :A_1_0 :A_14_0 :A_3_0 :A_4_0 :A_4_1 :A_15_0 :A_7_0 :A_8_0 :A_16_0 :A_10_0 :A_11_0 :A_11_1 :A_17_0" shape="346.80,263.60 353.20,263.60 353.64,261.38 354.20,260.60 354.98,260.04 355.98,259.71 357.20,259.60 357.20,240.40 354.98,239.96 354.20,239.40 353.64,238.62 353.31,237.62 353.20,236.40 346.80,236.40 346.36,238.62 345.80,239.40 345.02,239.96 344.02,240.29 342.80,240.40 342.80,256.40 345.02,257.20 345.80,258.20 346.36,259.60 346.69,261.40" rightOfWay="allwayStop">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11101101110000" foes="11101101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110110" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="A_B.split" type="priority" x="680.00" y="250.00" incLanes="A_B_0 A_B_1" intLanes=":A_B.split_0_0 :A_B.split_0_1 :A_B.split_0_2" shape="684.00,250.00 684.00,240.40 676.00,240.40 676.00,246.80 679.03,247.63 680.97,249.17 682.21,249.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="B" type="traffic_light" x="750.00" y="250.00" incLanes="northB_B.bay_0 northB_B.bay_1 northB_B.bay_2 C_B.bay_0 C_B.bay_1 C_B.bay_2 southB_B.bay_0 southB_B.bay_1 southB_B.bay_2 A_B.bay_0 A_B.bay_1 A_B.bay_2" intLanes=":B_0_0 :B_1_0 :B_1_1 :B_16_0 :B_4_0 :B_5_0 :B_5_1 :B_17_0 :B_8_0 :B_9_0 :B_9_1 :B_18_0 :B_12_0 :B_13_0 :B_13_1 :B_19_0" shape="740.40,263.60 756.40,263.60 757.20,261.38 758.20,260.60 759.60,260.04 761.40,259.71 763.60,259.60 763.60,240.40 761.38,239.96 760.60,239.40 760.04,238.62 759.71,237.62 759.60,236.40 743.60,236.40 742.80,238.62 741.80,239.40 740.40,239.96 738.60,240.29 736.40,240.40 736.40,259.60 738.62,260.04 739.40,260.60 739.96,261.38 740.29,262.38" rightOfWay="allwayStop">
        <request index="0"  response="0000000001100000" foes="0000000001100000" cont="0"/>
        <request index="1"  response="1111000011100000" foes="1111100011100000" cont="0"/>
        <request index="2"  response="1111000011100000" foes="1111100011100000" cont="0"/>
        <request index="3"  response="1110011011100000" foes="1110011011100000" cont="1"/>
        <request index="4"  response="0000000000000000" foes="0000011000000000" cont="0"/>
        <request index="5"  response="0000000000001000" foes="1000111000001111" cont="0"/>
        <request index="6"  response="0000100000001000" foes="1000111000001111" cont="0"/>
        <request index="7"  response="0110100000001000" foes="0110111000001110" cont="1"/>
        <request index="8"  response="0110000000000000" foes="0110000000000000" cont="0"/>
        <request index="9"  response="1110000011110000" foes="1110000011111000" cont="0"/>
        <request index="10" response="1110000011110000" foes="1110000011111000" cont="0"/>
        <request index="11" response="1110000011100110" foes="1110000011100110" cont="1"/>
        <request index="12" response="0000000000000000" foes="0000000000000110" cont="0"/>
        <request index="13" response="0000100000000000" foes="0000111110001110" cont="0"/>
        <request index="14" response="0000100000001000" foes="0000111110001110" cont="0"/>
        <request index="15" response="0000100001101000" foes="0000111001101110" cont="1"/>
    </junction>
    <junction id="B_A.split" type="priority" x="420.00" y="250.00" incLanes="B_A_0 B_A_1" intLanes=":B_A.split_0_0 :B_A.split_0_1 :B_A.split_0_2" shape="424.00,259.60 424.00,253.20 420.97,252.37 419.03,250.83 417.79,250.24 416.00,250.00 416.00,259.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="B_C.split" type="priority" x="1030.00" y="250.00" incLanes="B_C_0 B_C_1" intLanes=":B_C.split_0_0 :B_C.split_0_1 :B_C.split_0_2" shape="1034.00,250.00 1034.00,240.40 1026.00,240.40 1026.00,246.80 1029.03,247.63 1030.97,249.17 1032.21,249.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="C" type="traffic_light" x="1100.00" y="250.00" incLanes="northC_C_0 east_C.bay_0 east_C.bay_1 east_C.bay_2 southC_C_0 B_C.bay_0 B_C.bay_1 B_C.bay_2" intLanes=":C_0_0 :C_1_0 :C_14_0 :C_3_0 :C_4_0 :C_4_1 :C_15_0 :C_7_0 :C_8_0 :C_16_0 :C_10_0 :C_11_0 :C_11_1 :C_17_0" shape="1096.80,263.60 1103.20,263.60 1103.64,261.38 1104.20,260.60 1104.98,260.04 1105.98,259.71 1107.20,259.60 1107.20,243.60 1104.98,242.80 1104.20,241.80 1103.64,240.40 1103.31,238.60 1103.20,236.40 1096.80,236.40 1096.36,238.62 1095.80,239.40 1095.02,239.96 1094.02,240.29 1092.80,240.40 1092.80,259.60 1095.02,260.04 1095.80,260.60 1096.36,261.38 1096.69,262.38" rightOfWay="allwayStop">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11101101110000" foes="11101101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110110" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="C_B.split" type="priority" x="820.00" y="250.00" incLanes="C_B_0 C_B_1" intLanes=":C_B.split_0_0 :C_B.split_0_1 :C_B.split_0_2" shape="824.00,259.60 824.00,253.20 820.97,252.37 819.03,250.83 817.79,250.24 816.00,250.00 816.00,259.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="east" type="dead_end" x="1450.00" y="250.00" incLanes="C_east_0 C_east_1" intLanes="" shape="1450.00,253.20 1450.00,243.60 1450.00,250.00"/>
    <junction id="east_C.split" type="priority" x="1170.00" y="250.00" incLanes="east_C_0 east_C_1" intLanes=":east_C.split_0_0 :east_C.split_0_1 :east_C.split_0_2" shape="1174.00,259.60 1174.00,253.20 1170.97,252.37 1169.03,250.83 1167.79,250.24 1166.00,250.00 1166.00,259.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="northA" type="dead_end" x="350.00" y="500.00" incLanes="A_northA_0" intLanes="" shape="350.00,500.00 353.20,500.00 350.00,500.00"/>
    <junction id="northB" type="dead_end" x="750.00" y="500.00" incLanes="B_northB_0 B_northB_1" intLanes="" shape="746.80,500.00 756.40,500.00 750.00,500.00"/>
    <junction id="northB_B.split" type="priority" x="750.00" y="320.00" incLanes="northB_B_0 northB_B_1" intLanes=":northB_B.split_0_0 :northB_B.split_0_1 :northB_B.split_0_2" shape="740.40,324.00 746.80,324.00 747.63,320.97 749.17,319.03 749.76,317.79 750.00,316.00 740.40,316.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="northC" type="dead_end" x="1100.00" y="500.00" incLanes="C_northC_0" intLanes="" shape="1100.00,500.00 1103.20,500.00 1100.00,500.00"/>
    <junction id="southA" type="dead_end" x="350.00" y="0.00" incLanes="A_southA_0" intLanes="" shape="350.00,0.00 346.80,0.00 350.00,0.00"/>
    <junction id="southB" type="dead_end" x="750.00" y="0.00" incLanes="B_southB_0 B_southB_1" intLanes="" shape="753.20,0.00 743.60,0.00 750.00,0.00"/>
    <junction id="southB_B.split" type="priority" x="750.00" y="180.00" incLanes="southB_B_0 southB_B_1" intLanes=":southB_B.split_0_0 :southB_B.split_0_1 :southB_B.split_0_2" shape="750.00,184.00 759.60,184.00 759.60,176.00 753.20,176.00 752.37,179.03 750.83,180.97 750.24,182.21">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="southC" type="dead_end" x="1100.00" y="0.00" incLanes="C_southC_0" intLanes="" shape="1100.00,0.00 1096.80,0.00 1100.00,0.00"/>
    <junction id="west" type="dead_end" x="0.00" y="250.00" incLanes="A_west_0 A_west_1" intLanes="" shape="0.00,246.80 0.00,256.40 0.00,250.00"/>
    <junction id="west_A.split" type="priority" x="280.00" y="250.00" incLanes="west_A_0 west_A_1" intLanes=":west_A.split_0_0 :west_A.split_0_1 :west_A.split_0_2" shape="284.00,250.00 284.00,240.40 276.00,240.40 276.00,246.80 279.03,247.63 280.97,249.17 282.21,249.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>

    <junction id=":A_14_0" type="internal" x="349.08" y="255.09" incLanes=":A_2_0 southA_A_0" intLanes=":A_4_0 :A_4_1 :A_6_0 :A_7_0 :A_8_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_15_0" type="internal" x="350.72" y="247.92" incLanes=":A_6_0 west_A.bay_0 west_A.bay_1" intLanes=":A_1_0 :A_2_0 :A_8_0 :A_9_0 :A_10_0 :A_11_0 :A_11_1"/>
    <junction id=":A_16_0" type="internal" x="350.92" y="243.41" incLanes=":A_9_0 northA_A_0" intLanes=":A_0_0 :A_1_0 :A_4_0 :A_4_1 :A_6_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_17_0" type="internal" x="346.65" y="249.35" incLanes=":A_13_0 B_A.bay_0 B_A.bay_1" intLanes=":A_1_0 :A_2_0 :A_3_0 :A_4_0 :A_4_1 :A_8_0 :A_9_0"/>
    <junction id=":B_16_0" type="internal" x="750.08" y="254.08" incLanes=":B_3_0 southB_B.bay_0 southB_B.bay_1" intLanes=":B_5_0 :B_5_1 :B_7_0 :B_8_0 :B_9_0 :B_9_1 :B_13_0 :B_13_1 :B_15_0"/>
    <junction id=":B_17_0" type="internal" x="752.36" y="247.90" incLanes=":B_7_0 A_B.bay_0 A_B.bay_1" intLanes=":B_1_0 :B_1_1 :B_3_0 :B_9_0 :B_9_1 :B_11_0 :B_12_0 :B_13_0 :B_13_1"/>
    <junction id=":B_18_0" type="internal" x="749.92" y="245.92" incLanes=":B_11_0 northB_B.bay_0 northB_B.bay_1" intLanes=":B_0_0 :B_1_0 :B_1_1 :B_5_0 :B_5_1 :B_7_0 :B_13_0 :B_13_1 :B_15_0"/>
    <junction id=":B_19_0" type="internal" x="747.64" y="252.10" incLanes=":B_15_0 C_B.bay_0 C_B.bay_1" intLanes=":B_1_0 :B_1_1 :B_3_0 :B_4_0 :B_5_0 :B_5_1 :B_9_0 :B_9_1 :B_11_0"/>
    <junction id=":C_14_0" type="internal" x="1099.08" y="256.59" incLanes=":C_2_0 southC_C_0" intLanes=":C_4_0 :C_4_1 :C_6_0 :C_7_0 :C_8_0 :C_11_0 :C_11_1 :C_13_0"/>
    <junction id=":C_15_0" type="internal" x="1103.35" y="250.65" incLanes=":C_6_0 B_C.bay_0 B_C.bay_1" intLanes=":C_1_0 :C_2_0 :C_8_0 :C_9_0 :C_10_0 :C_11_0 :C_11_1"/>
    <junction id=":C_16_0" type="internal" x="1100.92" y="244.91" incLanes=":C_9_0 northC_C_0" intLanes=":C_0_0 :C_1_0 :C_4_0 :C_4_1 :C_6_0 :C_11_0 :C_11_1 :C_13_0"/>
    <junction id=":C_17_0" type="internal" x="1099.28" y="252.08" incLanes=":C_13_0 east_C.bay_0 east_C.bay_1" intLanes=":C_1_0 :C_2_0 :C_3_0 :C_4_0 :C_4_1 :C_8_0 :C_9_0"/>

    <connection from="A_B" to="A_B.bay" fromLane="0" toLane="0" via=":A_B.split_0_0" dir="s" state="M"/>
    <connection from="A_B" to="A_B.bay" fromLane="1" toLane="1" via=":A_B.split_0_1" dir="s" state="M"/>
    <connection from="A_B" to="A_B.bay" fromLane="1" toLane="2" via=":A_B.split_0_2" dir="s" state="M"/>
    <connection from="A_B.bay" to="B_southB" fromLane="0" toLane="0" via=":B_12_0" tl="B" linkIndex="12" dir="r" state="w"/>
    <connection from="A_B.bay" to="B_C" fromLane="0" toLane="0" via=":B_13_0" tl="B" linkIndex="13" dir="s" state="w"/>
    <connection from="A_B.bay" to="B_C" fromLane="1" toLane="1" via=":B_13_1" tl="B" linkIndex="14" dir="s" state="w"/>
    <connection from="A_B.bay" to="B_northB" fromLane="2" toLane="1" via=":B_15_0" tl="B" linkIndex="15" dir="l" state="w"/>
    <connection from="B_A" to="B_A.bay" fromLane="0" toLane="0" via=":B_A.split_0_0" dir="s" state="M"/>
    <connection from="B_A" to="B_A.bay" fromLane="1" toLane="1" via=":B_A.split_0_1" dir="s" state="M"/>
    <connection from="B_A" to="B_A.bay" fromLane="1" toLane="2" via=":B_A.split_0_2" dir="s" state="M"/>
    <connection from="B_A.bay" to="A_northA" fromLane="0" toLane="0" via=":A_3_0" tl="A" linkIndex="3" dir="r" state="w"/>
    <connection from="B_A.bay" to="A_west" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="4" dir="s" state="w"/>
    <connection from="B_A.bay" to="A_west" fromLane="1" toLane="1" via=":A_4_1" tl="A" linkIndex="5" dir="s" state="w"/>
    <connection from="B_A.bay" to="A_southA" fromLane="2" toLane="0" via=":A_6_0" tl="A" linkIndex="6" dir="l" state="w"/>
    <connection from="B_C" to="B_C.bay" fromLane="0" toLane="0" via=":B_C.split_0_0" dir="s" state="M"/>
    <connection from="B_C" to="B_C.bay" fromLane="1" toLane="1" via=":B_C.split_0_1" dir="s" state="M"/>
    <connection from="B_C" to="B_C.bay" fromLane="1" toLane="2" via=":B_C.split_0_2" dir="s" state="M"/>
    <connection from="B_C.bay" to="C_southC" fromLane="0" toLane="0" via=":C_10_0" tl="C" linkIndex="10" dir="r" state="w"/>
    <connection from="B_C.bay" to="C_east" fromLane="0" toLane="0" via=":C_11_0" tl="C" linkIndex="11" dir="s" state="w"/>
    <connection from="B_C.bay" to="C_east" fromLane="1" toLane="1" via=":C_11_1" tl="C" linkIndex="12" dir="s" state="w"/>
    <connection from="B_C.bay" to="C_northC" fromLane="2" toLane="0" via=":C_13_0" tl="C" linkIndex="13" dir="l" state="w"/>
    <connection from="C_B" to="C_B.bay" fromLane="0" toLane="0" via=":C_B.split_0_0" dir="s" state="M"/>
    <connection from="C_B" to="C_B.bay" fromLane="1" toLane="1" via=":C_B.split_0_1" dir="s" state="M"/>
    <connection from="C_B" to="C_B.bay" fromLane="1" toLane="2" via=":C_B.split_0_2" dir="s" state="M"/>
    <connection from="C_B.bay" to="B_northB" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="4" dir="r" state="w"/>
    <connection from="C_B.bay" to="B_A" fromLane="0" toLane="0" via=":B_5_0" tl="B" linkIndex="5" dir="s" state="w"/>
    <connection from="C_B.bay" to="B_A" fromLane="1" toLane="1" via=":B_5_1" tl="B" linkIndex="6" dir="s" state="w"/>
    <connection from="C_B.bay" to="B_southB" fromLane="2" toLane="1" via=":B_7_0" tl="B" linkIndex="7" dir="l" state="w"/>
    <connection from="east_C" to="east_C.bay" fromLane="0" toLane="0" via=":east_C.split_0_0" dir="s" state="M"/>
    <connection from="east_C" to="east_C.bay" fromLane="1" toLane="1" via=":east_C.split_0_1" dir="s" state="M"/>
    <connection from="east_C" to="east_C.bay" fromLane="1" toLane="2" via=":east_C.split_0_2" dir="s" state="M"/>
    <connection from="east_C.bay" to="C_northC" fromLane="0" toLane="0" via=":C_3_0" tl="C" linkIndex="3" dir="r" state="w"/>
    <connection from="east_C.bay" to="C_B" fromLane="0" toLane="0" via=":C_4_0" tl="C" linkIndex="4" dir="s" state="w"/>
    <connection from="east_C.bay" to="C_B" fromLane="1" toLane="1" via=":C_4_1" tl="C" linkIndex="5" dir="s" state="w"/>
    <connection from="east_C.bay" to="C_southC" fromLane="2" toLane="0" via=":C_6_0" tl="C" linkIndex="6" dir="l" state="w"/>
    <connection from="northA_A" to="A_west" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="0" dir="r" state="w"/>
    <connection from="northA_A" to="A_southA" fromLane="0" toLane="0" via=":A_1_0" tl="A" linkIndex="1" dir="s" state="w"/>
    <connection from="northA_A" to="A_B" fromLane="0" toLane="1" via=":A_2_0" tl="A" linkIndex="2" dir="l" state="w"/>
    <connection from="northB_B" to="northB_B.bay" fromLane="0" toLane="0" via=":northB_B.split_0_0" dir="s" state="M"/>
    <connection from="northB_B" to="northB_B.bay" fromLane="1" toLane="1" via=":northB_B.split_0_1" dir="s" state="M"/>
    <connection from="northB_B" to="northB_B.bay" fromLane="1" toLane="2" via=":northB_B.split_0_2" dir="s" state="M"/>
    <connection from="northB_B.bay" to="B_A" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="0" dir="r" state="w"/>
    <connection from="northB_B.bay" to="B_southB" fromLane="0" toLane="0" via=":B_1_0" tl="B" linkIndex="1" dir="s" state="w"/>
    <connection from="northB_B.bay" to="B_southB" fromLane="1" toLane="1" via=":B_1_1" tl="B" linkIndex="2" dir="s" state="w"/>
    <connection from="northB_B.bay" to="B_C" fromLane="2" toLane="1" via=":B_3_0" tl="B" linkIndex="3" dir="l" state="w"/>
    <connection from="northC_C" to="C_B" fromLane="0" toLane="0" via=":C_0_0" tl="C" linkIndex="0" dir="r" state="w"/>
    <connection from="northC_C" to="C_southC" fromLane="0" toLane="0" via=":C_1_0" tl="C" linkIndex="1" dir="s" state="w"/>
    <connection from="northC_C" to="C_east" fromLane="0" toLane="1" via=":C_2_0" tl="C" linkIndex="2" dir="l" state="w"/>
    <connection from="southA_A" to="A_B" fromLane="0" toLane="0" via=":A_7_0" tl="A" linkIndex="7" dir="r" state="w"/>
    <connection from="southA_A" to="A_northA" fromLane="0" toLane="0" via=":A_8_0" tl="A" linkIndex="8" dir="s" state="w"/>
    <connection from="southA_A" to="A_west" fromLane="0" toLane="1" via=":A_9_0" tl="A" linkIndex="9" dir="l" state="w"/>
    <connection from="southB_B" to="southB_B.bay" fromLane="0" toLane="0" via=":southB_B.split_0_0" dir="s" state="M"/>
    <connection from="southB_B" to="southB_B.bay" fromLane="1" toLane="1" via=":southB_B.split_0_1" dir="s" state="M"/>
    <connection from="southB_B" to="southB_B.bay" fromLane="1" toLane="2" via=":southB_B.split_0_2" dir="s" state="M"/>
    <connection from="southB_B.bay" to="B_C" fromLane="0" toLane="0" via=":B_8_0" tl="B" linkIndex="8" dir="r" state="w"/>
    <connection from="southB_B.bay" to="B_northB" fromLane="0" toLane="0" via=":B_9_0" tl="B" linkIndex="9" dir="s" state="w"/>
    <connection from="southB_B.bay" to="B_northB" fromLane="1" toLane="1" via=":B_9_1" tl="B" linkIndex="10" dir="s" state="w"/>
    <connection from="southB_B.bay" to="B_A" fromLane="2" toLane="1" via=":B_11_0" tl="B" linkIndex="11" dir="l" state="w"/>
    <connection from="southC_C" to="C_east" fromLane="0" toLane="0" via=":C_7_0" tl="C" linkIndex="7" dir="r" state="w"/>
    <connection from="southC_C" to="C_northC" fromLane="0" toLane="0" via=":C_8_0" tl="C" linkIndex="8" dir="s" state="w"/>
    <connection from="southC_C" to="C_B" fromLane="0" toLane="1" via=":C_9_0" tl="C" linkIndex="9" dir="l" state="w"/>
    <connection from="west_A" to="west_A.bay" fromLane="0" toLane="0" via=":west_A.split_0_0" dir="s" state="M"/>
    <connection from="west_A" to="west_A.bay" fromLane="1" toLane="1" via=":west_A.split_0_1" dir="s" state="M"/>
    <connection from="west_A" to="west_A.bay" fromLane="1" toLane="2" via=":west_A.split_0_2" dir="s" state="M"/>
    <connection from="west_A.bay" to="A_southA" fromLane="0" toLane="0" via=":A_10_0" tl="A" linkIndex="10" dir="r" state="w"/>
    <connection from="west_A.bay" to="A_B" fromLane="0" toLane="0" via=":A_11_0" tl="A" linkIndex="11" dir="s" state="w"/>
    <connection from="west_A.bay" to="A_B" fromLane="1" toLane="1" via=":A_11_1" tl="A" linkIndex="12" dir="s" state="w"/>
    <connection from="west_A.bay" to="A_northA" fromLane="2" toLane="0" via=":A_13_0" tl="A" linkIndex="13" dir="l" state="w"/>

    <connection from=":A_0" to="A_west" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_1" to="A_southA" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_2" to="A_B" fromLane="0" toLane="1" via=":A_14_0" dir="l" state="m"/>
    <connection from=":A_14" to="A_B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_3" to="A_northA" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_4" to="A_west" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_4" to="A_west" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_6" to="A_southA" fromLane="0" toLane="0" via=":A_15_0" dir="l" state="m"/>
    <connection from=":A_15" to="A_southA" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_7" to="A_B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_8" to="A_northA" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_9" to="A_west" fromLane="0" toLane="1" via=":A_16_0" dir="l" state="m"/>
    <connection from=":A_16" to="A_west" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_10" to="A_southA" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_11" to="A_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_11" to="A_B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_13" to="A_northA" fromLane="0" toLane="0" via=":A_17_0" dir="l" state="m"/>
    <connection from=":A_17" to="A_northA" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_B.split_0" to="A_B.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B_0" to="B_A" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_1" to="B_southB" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_1" to="B_southB" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_3" to="B_C" fromLane="0" toLane="1" via=":B_16_0" dir="l" state="m"/>
    <connection from=":B_16" to="B_C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_4" to="B_northB" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_5" to="B_A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_5" to="B_A" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_7" to="B_southB" fromLane="0" toLane="1" via=":B_17_0" dir="l" state="m"/>
    <connection from=":B_17" to="B_southB" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_8" to="B_C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_9" to="B_northB" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_9" to="B_northB" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_11" to="B_A" fromLane="0" toLane="1" via=":B_18_0" dir="l" state="m"/>
    <connection from=":B_18" to="B_A" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_12" to="B_southB" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_13" to="B_C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_13" to="B_C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_15" to="B_northB" fromLane="0" toLane="1" via=":B_19_0" dir="l" state="m"/>
    <connection from=":B_19" to="B_northB" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_A.split_0" to="B_A.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B_C.split_0" to="B_C.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_C.split_0" to="B_C.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_C.split_0" to="B_C.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C_0" to="C_B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_1" to="C_southC" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_2" to="C_east" fromLane="0" toLane="1" via=":C_14_0" dir="l" state="m"/>
    <connection from=":C_14" to="C_east" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_3" to="C_northC" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_4" to="C_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_4" to="C_B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_6" to="C_southC" fromLane="0" toLane="0" via=":C_15_0" dir="l" state="m"/>
    <connection from=":C_15" to="C_southC" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C_7" to="C_east" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_8" to="C_northC" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_9" to="C_B" fromLane="0" toLane="1" via=":C_16_0" dir="l" state="m"/>
    <connection from=":C_16" to="C_B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_10" to="C_southC" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_11" to="C_east" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_11" to="C_east" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_13" to="C_northC" fromLane="0" toLane="0" via=":C_17_0" dir="l" state="m"/>
    <connection from=":C_17" to="C_northC" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C_B.split_0" to="C_B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_B.split_0" to="C_B.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_B.split_0" to="C_B.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":east_C.split_0" to="east_C.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":east_C.split_0" to="east_C.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":east_C.split_0" to="east_C.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":northB_B.split_0" to="northB_B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":northB_B.split_0" to="northB_B.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":northB_B.split_0" to="northB_B.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":southB_B.split_0" to="southB_B.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":southB_B.split_0" to="southB_B.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":southB_B.split_0" to="southB_B.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":west_A.split_0" to="west_A.bay" fromLane="2" toLane="2" dir="s" state="M"/>

</net>
