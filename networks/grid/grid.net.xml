<?xml version="1.0" encoding="UTF-8"?>

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="200.00,180.00" convBoundary="0.00,0.00,880.00,740.00" origBoundary="-200.00,-180.00,680.00,560.00" projParameter="!"/>

    <edge id=":A1_0" function="internal">
        <lane id=":A1_0_0" index="0" speed="6.51" length="9.03" shape="198.40,187.20 198.05,184.75 197.00,183.00 195.25,181.95 192.80,181.60"/>
    </edge>
    <edge id=":A1_1" function="internal">
        <lane id=":A1_1_0" index="0" speed="11.11" length="14.40" shape="198.40,187.20 198.40,172.80"/>
    </edge>
    <edge id=":A1_2" function="internal">
        <lane id=":A1_2_0" index="0" speed="8.00" length="4.07" shape="198.40,187.20 198.95,183.35 199.04,183.20"/>
    </edge>
    <edge id=":A1_12" function="internal">
        <lane id=":A1_12_0" index="0" speed="8.00" length="10.13" shape="199.04,183.20 200.60,180.60 203.35,178.95 207.20,178.40"/>
    </edge>
    <edge id=":A1_3" function="internal">
        <lane id=":A1_3_0" index="0" speed="6.51" length="9.03" shape="207.20,181.60 204.75,181.95 203.00,183.00 201.95,184.75 201.60,187.20"/>
    </edge>
    <edge id=":A1_4" function="internal">
        <lane id=":A1_4_0" index="0" speed="11.11" length="14.40" shape="207.20,181.60 192.80,181.60"/>
    </edge>
    <edge id=":A1_5" function="internal">
        <lane id=":A1_5_0" index="0" speed="8.00" length="4.07" shape="207.20,181.60 203.35,181.05 203.20,180.96"/>
    </edge>
    <edge id=":A1_13" function="internal">
        <lane id=":A1_13_0" index="0" speed="8.00" length="10.13" shape="203.20,180.96 200.60,179.40 198.95,176.65 198.40,172.80"/>
    </edge>
    <edge id=":A1_6" function="internal">
        <lane id=":A1_6_0" index="0" speed="6.51" length="9.03" shape="201.60,172.80 201.95,175.25 203.00,177.00 204.75,178.05 207.20,178.40"/>
    </edge>
    <edge id=":A1_7" function="internal">
        <lane id=":A1_7_0" index="0" speed="11.11" length="14.40" shape="201.60,172.80 201.60,187.20"/>
    </edge>
    <edge id=":A1_8" function="internal">
        <lane id=":A1_8_0" index="0" speed="8.00" length="4.07" shape="201.60,172.80 201.05,176.65 200.96,176.80"/>
    </edge>
    <edge id=":A1_14" function="internal">
        <lane id=":A1_14_0" index="0" speed="8.00" length="10.13" shape="200.96,176.80 199.40,179.40 196.65,181.05 192.80,181.60"/>
    </edge>
    <edge id=":A1_9" function="internal">
        <lane id=":A1_9_0" index="0" speed="6.51" length="9.03" shape="192.80,178.40 195.25,178.05 197.00,177.00 198.05,175.25 198.40,172.80"/>
    </edge>
    <edge id=":A1_10" function="internal">
        <lane id=":A1_10_0" index="0" speed="11.11" length="14.40" shape="192.80,178.40 207.20,178.40"/>
    </edge>
    <edge id=":A1_11" function="internal">
        <lane id=":A1_11_0" index="0" speed="8.00" length="4.07" shape="192.80,178.40 196.65,178.95 196.80,179.04"/>
    </edge>
    <edge id=":A1_15" function="internal">
        <lane id=":A1_15_0" index="0" speed="8.00" length="10.13" shape="196.80,179.04 199.40,180.60 201.05,183.35 201.60,187.20"/>
    </edge>
    <edge id=":A2_0" function="internal">
        <lane id=":A2_0_0" index="0" speed="7.33" length="11.73" shape="198.40,393.60 198.05,389.75 197.00,387.00 195.25,385.35 192.80,384.80"/>
    </edge>
    <edge id=":A2_1" function="internal">
        <lane id=":A2_1_0" index="0" speed="11.11" length="27.20" shape="198.40,393.60 198.40,366.40"/>
    </edge>
    <edge id=":A2_2" function="internal">
        <lane id=":A2_2_0" index="0" speed="9.94" length="8.55" shape="198.40,393.60 198.95,385.55 199.08,385.09"/>
    </edge>
    <edge id=":A2_14" function="internal">
        <lane id=":A2_14_0" index="0" speed="9.94" length="13.93" shape="199.08,385.09 200.60,379.80 203.35,376.35 207.20,375.20"/>
    </edge>
    <edge id=":A2_3" function="internal">
        <lane id=":A2_3_0" index="0" speed="6.51" length="9.03" shape="207.20,388.00 204.75,388.35 203.00,389.40 201.95,391.15 201.60,393.60"/>
    </edge>
    <edge id=":A2_4" function="internal">
        <lane id=":A2_4_0" index="0" speed="13.89" length="14.86" shape="207.20,388.00 202.88,387.50 200.00,386.40 197.12,385.30 192.80,384.80"/>
        <lane id=":A2_4_1" index="1" speed="13.89" length="14.86" shape="207.20,384.80 202.88,384.30 200.00,383.20 197.12,382.10 192.80,381.60"/>
    </edge>
    <edge id=":A2_6" function="internal">
        <lane id=":A2_6_0" index="0" speed="9.32" length="7.76" shape="207.20,381.60 203.35,380.65 200.72,377.92"/>
    </edge>
    <edge id=":A2_15" function="internal">
        <lane id=":A2_15_0" index="0" speed="9.32" length="11.87" shape="200.72,377.92 200.60,377.80 198.95,373.05 198.40,366.40"/>
    </edge>
    <edge id=":A2_7" function="internal">
        <lane id=":A2_7_0" index="0" speed="6.51" length="9.03" shape="201.60,366.40 201.95,368.85 203.00,370.60 204.75,371.65 207.20,372.00"/>
    </edge>
    <edge id=":A2_8" function="internal">
        <lane id=":A2_8_0" index="0" speed="11.11" length="27.20" shape="201.60,366.40 201.60,393.60"/>
    </edge>
    <edge id=":A2_9" function="internal">
        <lane id=":A2_9_0" index="0" speed="9.32" length="7.05" shape="201.60,366.40 201.05,373.05 200.92,373.41"/>
    </edge>
    <edge id=":A2_16" function="internal">
        <lane id=":A2_16_0" index="0" speed="9.32" length="12.57" shape="200.92,373.41 199.40,377.80 196.65,380.65 192.80,381.60"/>
    </edge>
    <edge id=":A2_10" function="internal">
        <lane id=":A2_10_0" index="0" speed="6.51" length="9.03" shape="192.80,372.00 195.25,371.65 197.00,370.60 198.05,368.85 198.40,366.40"/>
    </edge>
    <edge id=":A2_11" function="internal">
        <lane id=":A2_11_0" index="0" speed="13.89" length="14.40" shape="192.80,372.00 207.20,372.00"/>
        <lane id=":A2_11_1" index="1" speed="13.89" length="14.40" shape="192.80,375.20 207.20,375.20"/>
    </edge>
    <edge id=":A2_13" function="internal">
        <lane id=":A2_13_0" index="0" speed="9.32" length="3.97" shape="192.80,378.40 196.65,379.35"/>
    </edge>
    <edge id=":A2_17" function="internal">
        <lane id=":A2_17_0" index="0" speed="9.32" length="15.66" shape="196.65,379.35 199.40,382.20 201.05,386.95 201.60,393.60"/>
    </edge>
    <edge id=":A2_B2.split_0" function="internal">
        <lane id=":A2_B2.split_0_0" index="0" speed="13.89" length="8.27" shape="346.00,372.00 354.00,372.00"/>
        <lane id=":A2_B2.split_0_1" index="1" speed="13.89" length="8.27" shape="346.00,375.20 354.00,375.20"/>
        <lane id=":A2_B2.split_0_2" index="2" speed="13.89" length="8.27" shape="346.00,375.20 348.46,375.70 350.00,376.80 351.54,377.90 354.00,378.40"/>
    </edge>
    <edge id=":A3_0" function="internal">
        <lane id=":A3_0_0" index="0" speed="6.51" length="9.03" shape="198.40,567.20 198.05,564.75 197.00,563.00 195.25,561.95 192.80,561.60"/>
    </edge>
    <edge id=":A3_1" function="internal">
        <lane id=":A3_1_0" index="0" speed="11.11" length="14.40" shape="198.40,567.20 198.40,552.80"/>
    </edge>
    <edge id=":A3_2" function="internal">
        <lane id=":A3_2_0" index="0" speed="8.00" length="4.07" shape="198.40,567.20 198.95,563.35 199.04,563.20"/>
    </edge>
    <edge id=":A3_12" function="internal">
        <lane id=":A3_12_0" index="0" speed="8.00" length="10.13" shape="199.04,563.20 200.60,560.60 203.35,558.95 207.20,558.40"/>
    </edge>
    <edge id=":A3_3" function="internal">
        <lane id=":A3_3_0" index="0" speed="6.51" length="9.03" shape="207.20,561.60 204.75,561.95 203.00,563.00 201.95,564.75 201.60,567.20"/>
    </edge>
    <edge id=":A3_4" function="internal">
        <lane id=":A3_4_0" index="0" speed="11.11" length="14.40" shape="207.20,561.60 192.80,561.60"/>
    </edge>
    <edge id=":A3_5" function="internal">
        <lane id=":A3_5_0" index="0" speed="8.00" length="4.07" shape="207.20,561.60 203.35,561.05 203.20,560.96"/>
    </edge>
    <edge id=":A3_13" function="internal">
        <lane id=":A3_13_0" index="0" speed="8.00" length="10.13" shape="203.20,560.96 200.60,559.40 198.95,556.65 198.40,552.80"/>
    </edge>
    <edge id=":A3_6" function="internal">
        <lane id=":A3_6_0" index="0" speed="6.51" length="9.03" shape="201.60,552.80 201.95,555.25 203.00,557.00 204.75,558.05 207.20,558.40"/>
    </edge>
    <edge id=":A3_7" function="internal">
        <lane id=":A3_7_0" index="0" speed="11.11" length="14.40" shape="201.60,552.80 201.60,567.20"/>
    </edge>
    <edge id=":A3_8" function="internal">
        <lane id=":A3_8_0" index="0" speed="8.00" length="4.07" shape="201.60,552.80 201.05,556.65 200.96,556.80"/>
    </edge>
    <edge id=":A3_14" function="internal">
        <lane id=":A3_14_0" index="0" speed="8.00" length="10.13" shape="200.96,556.80 199.40,559.40 196.65,561.05 192.80,561.60"/>
    </edge>
    <edge id=":A3_9" function="internal">
        <lane id=":A3_9_0" index="0" speed="6.51" length="9.03" shape="192.80,558.40 195.25,558.05 197.00,557.00 198.05,555.25 198.40,552.80"/>
    </edge>
    <edge id=":A3_10" function="internal">
        <lane id=":A3_10_0" index="0" speed="11.11" length="14.40" shape="192.80,558.40 207.20,558.40"/>
    </edge>
    <edge id=":A3_11" function="internal">
        <lane id=":A3_11_0" index="0" speed="8.00" length="4.07" shape="192.80,558.40 196.65,558.95 196.80,559.04"/>
    </edge>
    <edge id=":A3_15" function="internal">
        <lane id=":A3_15_0" index="0" speed="8.00" length="10.13" shape="196.80,559.04 199.40,560.60 201.05,563.35 201.60,567.20"/>
    </edge>
    <edge id=":B1_0" function="internal">
        <lane id=":B1_0_0" index="0" speed="6.51" length="9.03" shape="418.40,187.20 418.05,184.75 417.00,183.00 415.25,181.95 412.80,181.60"/>
    </edge>
    <edge id=":B1_1" function="internal">
        <lane id=":B1_1_0" index="0" speed="11.11" length="14.40" shape="418.40,187.20 418.40,172.80"/>
    </edge>
    <edge id=":B1_2" function="internal">
        <lane id=":B1_2_0" index="0" speed="8.00" length="4.07" shape="418.40,187.20 418.95,183.35 419.04,183.20"/>
    </edge>
    <edge id=":B1_12" function="internal">
        <lane id=":B1_12_0" index="0" speed="8.00" length="10.13" shape="419.04,183.20 420.60,180.60 423.35,178.95 427.20,178.40"/>
    </edge>
    <edge id=":B1_3" function="internal">
        <lane id=":B1_3_0" index="0" speed="6.51" length="9.03" shape="427.20,181.60 424.75,181.95 423.00,183.00 421.95,184.75 421.60,187.20"/>
    </edge>
    <edge id=":B1_4" function="internal">
        <lane id=":B1_4_0" index="0" speed="11.11" length="14.40" shape="427.20,181.60 412.80,181.60"/>
    </edge>
    <edge id=":B1_5" function="internal">
        <lane id=":B1_5_0" index="0" speed="8.00" length="4.07" shape="427.20,181.60 423.35,181.05 423.20,180.96"/>
    </edge>
    <edge id=":B1_13" function="internal">
        <lane id=":B1_13_0" index="0" speed="8.00" length="10.13" shape="423.20,180.96 420.60,179.40 418.95,176.65 418.40,172.80"/>
    </edge>
    <edge id=":B1_6" function="internal">
        <lane id=":B1_6_0" index="0" speed="6.51" length="9.03" shape="421.60,172.80 421.95,175.25 423.00,177.00 424.75,178.05 427.20,178.40"/>
    </edge>
    <edge id=":B1_7" function="internal">
        <lane id=":B1_7_0" index="0" speed="11.11" length="14.40" shape="421.60,172.80 421.60,187.20"/>
    </edge>
    <edge id=":B1_8" function="internal">
        <lane id=":B1_8_0" index="0" speed="8.00" length="4.07" shape="421.60,172.80 421.05,176.65 420.96,176.80"/>
    </edge>
    <edge id=":B1_14" function="internal">
        <lane id=":B1_14_0" index="0" speed="8.00" length="10.13" shape="420.96,176.80 419.40,179.40 416.65,181.05 412.80,181.60"/>
    </edge>
    <edge id=":B1_9" function="internal">
        <lane id=":B1_9_0" index="0" speed="6.51" length="9.03" shape="412.80,178.40 415.25,178.05 417.00,177.00 418.05,175.25 418.40,172.80"/>
    </edge>
    <edge id=":B1_10" function="internal">
        <lane id=":B1_10_0" index="0" speed="11.11" length="14.40" shape="412.80,178.40 427.20,178.40"/>
    </edge>
    <edge id=":B1_11" function="internal">
        <lane id=":B1_11_0" index="0" speed="8.00" length="4.07" shape="412.80,178.40 416.65,178.95 416.80,179.04"/>
    </edge>
    <edge id=":B1_15" function="internal">
        <lane id=":B1_15_0" index="0" speed="8.00" length="10.13" shape="416.80,179.04 419.40,180.60 421.05,183.35 421.60,187.20"/>
    </edge>
    <edge id=":B2_0" function="internal">
        <lane id=":B2_0_0" index="0" speed="6.51" length="9.03" shape="418.40,393.60 418.05,391.15 417.00,389.40 415.25,388.35 412.80,388.00"/>
    </edge>
    <edge id=":B2_1" function="internal">
        <lane id=":B2_1_0" index="0" speed="11.11" length="27.20" shape="418.40,393.60 418.40,366.40"/>
    </edge>
    <edge id=":B2_2" function="internal">
        <lane id=":B2_2_0" index="0" speed="9.71" length="8.47" shape="418.40,393.60 419.16,387.86 420.00,385.31"/>
    </edge>
    <edge id=":B2_14" function="internal">
        <lane id=":B2_14_0" index="0" speed="9.71" length="12.92" shape="420.00,385.31 421.15,381.85 423.97,377.12 427.20,375.20"/>
    </edge>
    <edge id=":B2_3" function="internal">
        <lane id=":B2_3_0" index="0" speed="6.51" length="9.03" shape="427.20,388.00 424.75,388.35 423.00,389.40 421.95,391.15 421.60,393.60"/>
    </edge>
    <edge id=":B2_4" function="internal">
        <lane id=":B2_4_0" index="0" speed="13.89" length="14.40" shape="427.20,388.00 412.80,388.00"/>
        <lane id=":B2_4_1" index="1" speed="13.89" length="14.40" shape="427.20,384.80 412.80,384.80"/>
    </edge>
    <edge id=":B2_6" function="internal">
        <lane id=":B2_6_0" index="0" speed="9.32" length="7.76" shape="427.20,381.60 423.35,380.65 420.72,377.92"/>
    </edge>
    <edge id=":B2_15" function="internal">
        <lane id=":B2_15_0" index="0" speed="9.32" length="11.87" shape="420.72,377.92 420.60,377.80 418.95,373.05 418.40,366.40"/>
    </edge>
    <edge id=":B2_7" function="internal">
        <lane id=":B2_7_0" index="0" speed="6.51" length="9.03" shape="421.60,366.40 421.95,368.85 423.00,370.60 424.75,371.65 427.20,372.00"/>
    </edge>
    <edge id=":B2_8" function="internal">
        <lane id=":B2_8_0" index="0" speed="11.11" length="27.20" shape="421.60,366.40 421.60,393.60"/>
    </edge>
    <edge id=":B2_9" function="internal">
        <lane id=":B2_9_0" index="0" speed="9.71" length="8.47" shape="421.60,366.40 420.84,372.14 420.00,374.69"/>
    </edge>
    <edge id=":B2_16" function="internal">
        <lane id=":B2_16_0" index="0" speed="9.71" length="12.92" shape="420.00,374.69 418.85,378.15 416.03,382.88 412.80,384.80"/>
    </edge>
    <edge id=":B2_10" function="internal">
        <lane id=":B2_10_0" index="0" speed="6.51" length="9.03" shape="412.80,372.00 415.25,371.65 417.00,370.60 418.05,368.85 418.40,366.40"/>
    </edge>
    <edge id=":B2_11" function="internal">
        <lane id=":B2_11_0" index="0" speed="13.89" length="14.40" shape="412.80,372.00 427.20,372.00"/>
        <lane id=":B2_11_1" index="1" speed="13.89" length="14.40" shape="412.80,375.20 427.20,375.20"/>
    </edge>
    <edge id=":B2_13" function="internal">
        <lane id=":B2_13_0" index="0" speed="9.32" length="7.76" shape="412.80,378.40 416.65,379.35 419.28,382.08"/>
    </edge>
    <edge id=":B2_17" function="internal">
        <lane id=":B2_17_0" index="0" speed="9.32" length="11.87" shape="419.28,382.08 419.40,382.20 421.05,386.95 421.60,393.60"/>
    </edge>
    <edge id=":B2_A2.split_0" function="internal">
        <lane id=":B2_A2.split_0_0" index="0" speed="13.89" length="8.27" shape="274.00,388.00 266.00,388.00"/>
        <lane id=":B2_A2.split_0_1" index="1" speed="13.89" length="8.27" shape="274.00,384.80 266.00,384.80"/>
        <lane id=":B2_A2.split_0_2" index="2" speed="13.89" length="8.27" shape="274.00,384.80 271.54,384.30 270.00,383.20 268.46,382.10 266.00,381.60"/>
    </edge>
    <edge id=":B2_C2.split_0" function="internal">
        <lane id=":B2_C2.split_0_0" index="0" speed="13.89" length="8.27" shape="606.00,372.00 614.00,372.00"/>
        <lane id=":B2_C2.split_0_1" index="1" speed="13.89" length="8.27" shape="606.00,375.20 614.00,375.20"/>
        <lane id=":B2_C2.split_0_2" index="2" speed="13.89" length="8.27" shape="606.00,375.20 608.46,375.70 610.00,376.80 611.54,377.90 614.00,378.40"/>
    </edge>
    <edge id=":B3_0" function="internal">
        <lane id=":B3_0_0" index="0" speed="6.51" length="9.03" shape="418.40,567.20 418.05,564.75 417.00,563.00 415.25,561.95 412.80,561.60"/>
    </edge>
    <edge id=":B3_1" function="internal">
        <lane id=":B3_1_0" index="0" speed="11.11" length="14.40" shape="418.40,567.20 418.40,552.80"/>
    </edge>
    <edge id=":B3_2" function="internal">
        <lane id=":B3_2_0" index="0" speed="8.00" length="4.07" shape="418.40,567.20 418.95,563.35 419.04,563.20"/>
    </edge>
    <edge id=":B3_12" function="internal">
        <lane id=":B3_12_0" index="0" speed="8.00" length="10.13" shape="419.04,563.20 420.60,560.60 423.35,558.95 427.20,558.40"/>
    </edge>
    <edge id=":B3_3" function="internal">
        <lane id=":B3_3_0" index="0" speed="6.51" length="9.03" shape="427.20,561.60 424.75,561.95 423.00,563.00 421.95,564.75 421.60,567.20"/>
    </edge>
    <edge id=":B3_4" function="internal">
        <lane id=":B3_4_0" index="0" speed="11.11" length="14.40" shape="427.20,561.60 412.80,561.60"/>
    </edge>
    <edge id=":B3_5" function="internal">
        <lane id=":B3_5_0" index="0" speed="8.00" length="4.07" shape="427.20,561.60 423.35,561.05 423.20,560.96"/>
    </edge>
    <edge id=":B3_13" function="internal">
        <lane id=":B3_13_0" index="0" speed="8.00" length="10.13" shape="423.20,560.96 420.60,559.40 418.95,556.65 418.40,552.80"/>
    </edge>
    <edge id=":B3_6" function="internal">
        <lane id=":B3_6_0" index="0" speed="6.51" length="9.03" shape="421.60,552.80 421.95,555.25 423.00,557.00 424.75,558.05 427.20,558.40"/>
    </edge>
    <edge id=":B3_7" function="internal">
        <lane id=":B3_7_0" index="0" speed="11.11" length="14.40" shape="421.60,552.80 421.60,567.20"/>
    </edge>
    <edge id=":B3_8" function="internal">
        <lane id=":B3_8_0" index="0" speed="8.00" length="4.07" shape="421.60,552.80 421.05,556.65 420.96,556.80"/>
    </edge>
    <edge id=":B3_14" function="internal">
        <lane id=":B3_14_0" index="0" speed="8.00" length="10.13" shape="420.96,556.80 419.40,559.40 416.65,561.05 412.80,561.60"/>
    </edge>
    <edge id=":B3_9" function="internal">
        <lane id=":B3_9_0" index="0" speed="6.51" length="9.03" shape="412.80,558.40 415.25,558.05 417.00,557.00 418.05,555.25 418.40,552.80"/>
    </edge>
    <edge id=":B3_10" function="internal">
        <lane id=":B3_10_0" index="0" speed="11.11" length="14.40" shape="412.80,558.40 427.20,558.40"/>
    </edge>
    <edge id=":B3_11" function="internal">
        <lane id=":B3_11_0" index="0" speed="8.00" length="4.07" shape="412.80,558.40 416.65,558.95 416.80,559.04"/>
    </edge>
    <edge id=":B3_15" function="internal">
        <lane id=":B3_15_0" index="0" speed="8.00" length="10.13" shape="416.80,559.04 419.40,560.60 421.05,563.35 421.60,567.20"/>
    </edge>
    <edge id=":C1_0" function="internal">
        <lane id=":C1_0_0" index="0" speed="6.51" length="9.03" shape="678.40,187.20 678.05,184.75 677.00,183.00 675.25,181.95 672.80,181.60"/>
    </edge>
    <edge id=":C1_1" function="internal">
        <lane id=":C1_1_0" index="0" speed="11.11" length="14.40" shape="678.40,187.20 678.40,172.80"/>
    </edge>
    <edge id=":C1_2" function="internal">
        <lane id=":C1_2_0" index="0" speed="8.00" length="4.07" shape="678.40,187.20 678.95,183.35 679.04,183.20"/>
    </edge>
    <edge id=":C1_12" function="internal">
        <lane id=":C1_12_0" index="0" speed="8.00" length="10.13" shape="679.04,183.20 680.60,180.60 683.35,178.95 687.20,178.40"/>
    </edge>
    <edge id=":C1_3" function="internal">
        <lane id=":C1_3_0" index="0" speed="6.51" length="9.03" shape="687.20,181.60 684.75,181.95 683.00,183.00 681.95,184.75 681.60,187.20"/>
    </edge>
    <edge id=":C1_4" function="internal">
        <lane id=":C1_4_0" index="0" speed="11.11" length="14.40" shape="687.20,181.60 672.80,181.60"/>
    </edge>
    <edge id=":C1_5" function="internal">
        <lane id=":C1_5_0" index="0" speed="8.00" length="4.07" shape="687.20,181.60 683.35,181.05 683.20,180.96"/>
    </edge>
    <edge id=":C1_13" function="internal">
        <lane id=":C1_13_0" index="0" speed="8.00" length="10.13" shape="683.20,180.96 680.60,179.40 678.95,176.65 678.40,172.80"/>
    </edge>
    <edge id=":C1_6" function="internal">
        <lane id=":C1_6_0" index="0" speed="6.51" length="9.03" shape="681.60,172.80 681.95,175.25 683.00,177.00 684.75,178.05 687.20,178.40"/>
    </edge>
    <edge id=":C1_7" function="internal">
        <lane id=":C1_7_0" index="0" speed="11.11" length="14.40" shape="681.60,172.80 681.60,187.20"/>
    </edge>
    <edge id=":C1_8" function="internal">
        <lane id=":C1_8_0" index="0" speed="8.00" length="4.07" shape="681.60,172.80 681.05,176.65 680.96,176.80"/>
    </edge>
    <edge id=":C1_14" function="internal">
        <lane id=":C1_14_0" index="0" speed="8.00" length="10.13" shape="680.96,176.80 679.40,179.40 676.65,181.05 672.80,181.60"/>
    </edge>
    <edge id=":C1_9" function="internal">
        <lane id=":C1_9_0" index="0" speed="6.51" length="9.03" shape="672.80,178.40 675.25,178.05 677.00,177.00 678.05,175.25 678.40,172.80"/>
    </edge>
    <edge id=":C1_10" function="internal">
        <lane id=":C1_10_0" index="0" speed="11.11" length="14.40" shape="672.80,178.40 687.20,178.40"/>
    </edge>
    <edge id=":C1_11" function="internal">
        <lane id=":C1_11_0" index="0" speed="8.00" length="4.07" shape="672.80,178.40 676.65,178.95 676.80,179.04"/>
    </edge>
    <edge id=":C1_15" function="internal">
        <lane id=":C1_15_0" index="0" speed="8.00" length="10.13" shape="676.80,179.04 679.40,180.60 681.05,183.35 681.60,187.20"/>
    </edge>
    <edge id=":C2_0" function="internal">
        <lane id=":C2_0_0" index="0" speed="6.51" length="9.03" shape="678.40,393.60 678.05,391.15 677.00,389.40 675.25,388.35 672.80,388.00"/>
    </edge>
    <edge id=":C2_1" function="internal">
        <lane id=":C2_1_0" index="0" speed="11.11" length="27.20" shape="678.40,393.60 678.40,366.40"/>
    </edge>
    <edge id=":C2_2" function="internal">
        <lane id=":C2_2_0" index="0" speed="9.32" length="7.05" shape="678.40,393.60 678.95,386.95 679.08,386.59"/>
    </edge>
    <edge id=":C2_14" function="internal">
        <lane id=":C2_14_0" index="0" speed="9.32" length="12.57" shape="679.08,386.59 680.60,382.20 683.35,379.35 687.20,378.40"/>
    </edge>
    <edge id=":C2_3" function="internal">
        <lane id=":C2_3_0" index="0" speed="6.51" length="9.03" shape="687.20,388.00 684.75,388.35 683.00,389.40 681.95,391.15 681.60,393.60"/>
    </edge>
    <edge id=":C2_4" function="internal">
        <lane id=":C2_4_0" index="0" speed="13.89" length="14.40" shape="687.20,388.00 672.80,388.00"/>
        <lane id=":C2_4_1" index="1" speed="13.89" length="14.40" shape="687.20,384.80 672.80,384.80"/>
    </edge>
    <edge id=":C2_6" function="internal">
        <lane id=":C2_6_0" index="0" speed="9.32" length="3.97" shape="687.20,381.60 683.35,380.65"/>
    </edge>
    <edge id=":C2_15" function="internal">
        <lane id=":C2_15_0" index="0" speed="9.32" length="15.66" shape="683.35,380.65 680.60,377.80 678.95,373.05 678.40,366.40"/>
    </edge>
    <edge id=":C2_7" function="internal">
        <lane id=":C2_7_0" index="0" speed="7.33" length="11.73" shape="681.60,366.40 681.95,370.25 683.00,373.00 684.75,374.65 687.20,375.20"/>
    </edge>
    <edge id=":C2_8" function="internal">
        <lane id=":C2_8_0" index="0" speed="11.11" length="27.20" shape="681.60,366.40 681.60,393.60"/>
    </edge>
    <edge id=":C2_9" function="internal">
        <lane id=":C2_9_0" index="0" speed="9.94" length="8.55" shape="681.60,366.40 681.05,374.45 680.92,374.91"/>
    </edge>
    <edge id=":C2_16" function="internal">
        <lane id=":C2_16_0" index="0" speed="9.94" length="13.93" shape="680.92,374.91 679.40,380.20 676.65,383.65 672.80,384.80"/>
    </edge>
    <edge id=":C2_10" function="internal">
        <lane id=":C2_10_0" index="0" speed="6.51" length="9.03" shape="672.80,372.00 675.25,371.65 677.00,370.60 678.05,368.85 678.40,366.40"/>
    </edge>
    <edge id=":C2_11" function="internal">
        <lane id=":C2_11_0" index="0" speed="13.89" length="14.86" shape="672.80,372.00 677.12,372.50 680.00,373.60 682.88,374.70 687.20,375.20"/>
        <lane id=":C2_11_1" index="1" speed="13.89" length="14.86" shape="672.80,375.20 677.12,375.70 680.00,376.80 682.88,377.90 687.20,378.40"/>
    </edge>
    <edge id=":C2_13" function="internal">
        <lane id=":C2_13_0" index="0" speed="9.32" length="7.76" shape="672.80,378.40 676.65,379.35 679.28,382.08"/>
    </edge>
    <edge id=":C2_17" function="internal">
        <lane id=":C2_17_0" index="0" speed="9.32" length="11.87" shape="679.28,382.08 679.40,382.20 681.05,386.95 681.60,393.60"/>
    </edge>
    <edge id=":C2_B2.split_0" function="internal">
        <lane id=":C2_B2.split_0_0" index="0" speed="13.89" length="8.27" shape="494.00,388.00 486.00,388.00"/>
        <lane id=":C2_B2.split_0_1" index="1" speed="13.89" length="8.27" shape="494.00,384.80 486.00,384.80"/>
        <lane id=":C2_B2.split_0_2" index="2" speed="13.89" length="8.27" shape="494.00,384.80 491.54,384.30 490.00,383.20 488.46,382.10 486.00,381.60"/>
    </edge>
    <edge id=":C3_0" function="internal">
        <lane id=":C3_0_0" index="0" speed="6.51" length="9.03" shape="678.40,567.20 678.05,564.75 677.00,563.00 675.25,561.95 672.80,561.60"/>
    </edge>
    <edge id=":C3_1" function="internal">
        <lane id=":C3_1_0" index="0" speed="11.11" length="14.40" shape="678.40,567.20 678.40,552.80"/>
    </edge>
    <edge id=":C3_2" function="internal">
        <lane id=":C3_2_0" index="0" speed="8.00" length="4.07" shape="678.40,567.20 678.95,563.35 679.04,563.20"/>
    </edge>
    <edge id=":C3_12" function="internal">
        <lane id=":C3_12_0" index="0" speed="8.00" length="10.13" shape="679.04,563.20 680.60,560.60 683.35,558.95 687.20,558.40"/>
    </edge>
    <edge id=":C3_3" function="internal">
        <lane id=":C3_3_0" index="0" speed="6.51" length="9.03" shape="687.20,561.60 684.75,561.95 683.00,563.00 681.95,564.75 681.60,567.20"/>
    </edge>
    <edge id=":C3_4" function="internal">
        <lane id=":C3_4_0" index="0" speed="11.11" length="14.40" shape="687.20,561.60 672.80,561.60"/>
    </edge>
    <edge id=":C3_5" function="internal">
        <lane id=":C3_5_0" index="0" speed="8.00" length="4.07" shape="687.20,561.60 683.35,561.05 683.20,560.96"/>
    </edge>
    <edge id=":C3_13" function="internal">
        <lane id=":C3_13_0" index="0" speed="8.00" length="10.13" shape="683.20,560.96 680.60,559.40 678.95,556.65 678.40,552.80"/>
    </edge>
    <edge id=":C3_6" function="internal">
        <lane id=":C3_6_0" index="0" speed="6.51" length="9.03" shape="681.60,552.80 681.95,555.25 683.00,557.00 684.75,558.05 687.20,558.40"/>
    </edge>
    <edge id=":C3_7" function="internal">
        <lane id=":C3_7_0" index="0" speed="11.11" length="14.40" shape="681.60,552.80 681.60,567.20"/>
    </edge>
    <edge id=":C3_8" function="internal">
        <lane id=":C3_8_0" index="0" speed="8.00" length="4.07" shape="681.60,552.80 681.05,556.65 680.96,556.80"/>
    </edge>
    <edge id=":C3_14" function="internal">
        <lane id=":C3_14_0" index="0" speed="8.00" length="10.13" shape="680.96,556.80 679.40,559.40 676.65,561.05 672.80,561.60"/>
    </edge>
    <edge id=":C3_9" function="internal">
        <lane id=":C3_9_0" index="0" speed="6.51" length="9.03" shape="672.80,558.40 675.25,558.05 677.00,557.00 678.05,555.25 678.40,552.80"/>
    </edge>
    <edge id=":C3_10" function="internal">
        <lane id=":C3_10_0" index="0" speed="11.11" length="14.40" shape="672.80,558.40 687.20,558.40"/>
    </edge>
    <edge id=":C3_11" function="internal">
        <lane id=":C3_11_0" index="0" speed="8.00" length="4.07" shape="672.80,558.40 676.65,558.95 676.80,559.04"/>
    </edge>
    <edge id=":C3_15" function="internal">
        <lane id=":C3_15_0" index="0" speed="8.00" length="10.13" shape="676.80,559.04 679.40,560.60 681.05,563.35 681.60,567.20"/>
    </edge>
    <edge id=":east2_C2.split_0" function="internal">
        <lane id=":east2_C2.split_0_0" index="0" speed="13.89" length="8.27" shape="754.00,388.00 746.00,388.00"/>
        <lane id=":east2_C2.split_0_1" index="1" speed="13.89" length="8.27" shape="754.00,384.80 746.00,384.80"/>
        <lane id=":east2_C2.split_0_2" index="2" speed="13.89" length="8.27" shape="754.00,384.80 751.54,384.30 750.00,383.20 748.46,382.10 746.00,381.60"/>
    </edge>
    <edge id=":west2_A2.split_0" function="internal">
        <lane id=":west2_A2.split_0_0" index="0" speed="13.89" length="8.27" shape="126.00,372.00 134.00,372.00"/>
        <lane id=":west2_A2.split_0_1" index="1" speed="13.89" length="8.27" shape="126.00,375.20 134.00,375.20"/>
        <lane id=":west2_A2.split_0_2" index="2" speed="13.89" length="8.27" shape="126.00,375.20 128.46,375.70 130.00,376.80 131.54,377.90 134.00,378.40"/>
    </edge>

    <edge id="A1_A2" from="A1" to="A2" name="Avenue A" priority="1">
        <lane id="A1_A2_0" index="0" speed="11.11" length="179.20" shape="201.60,187.20 201.60,366.40"/>
    </edge>
    <edge id="A1_B1" from="A1" to="B1" name="Canal Street" priority="1">
        <lane id="A1_B1_0" index="0" speed="11.11" length="205.60" shape="207.20,178.40 412.80,178.40"/>
    </edge>
    <edge id="A1_southA" from="A1" to="southA" name="Avenue A" priority="1">
        <lane id="A1_southA_0" index="0" speed="11.11" length="172.80" shape="198.40,172.80 198.40,0.00"/>
    </edge>
    <edge id="A1_west1" from="A1" to="west1" name="Canal Street" priority="1">
        <lane id="A1_west1_0" index="0" speed="11.11" length="192.80" shape="192.80,181.60 0.00,181.60"/>
    </edge>
    <edge id="A2_A1" from="A2" to="A1" name="Avenue A" priority="1">
        <lane id="A2_A1_0" index="0" speed="11.11" length="179.20" shape="198.40,366.40 198.40,187.20"/>
    </edge>
    <edge id="A2_A3" from="A2" to="A3" name="Avenue A" priority="1">
        <lane id="A2_A3_0" index="0" speed="11.11" length="159.20" shape="201.60,393.60 201.60,552.80"/>
    </edge>
    <edge id="A2_B2" from="A2" to="A2_B2.split" name="Market Street" priority="2" shape="200.00,376.80 350.00,376.80">
        <lane id="A2_B2_0" index="0" speed="13.89" length="138.80" shape="207.20,372.00 346.00,372.00"/>
        <lane id="A2_B2_1" index="1" speed="13.89" length="138.80" shape="207.20,375.20 346.00,375.20"/>
    </edge>
    <edge id="A2_B2.bay" from="A2_B2.split" to="B2" name="Market Street" priority="2">
        <lane id="A2_B2.bay_0" index="0" speed="13.89" length="58.80" shape="354.00,372.00 412.80,372.00"/>
        <lane id="A2_B2.bay_1" index="1" speed="13.89" length="58.80" shape="354.00,375.20 412.80,375.20"/>
        <lane id="A2_B2.bay_2" index="2" speed="13.89" length="58.80" shape="354.00,378.40 412.80,378.40"/>
    </edge>
    <edge id="A2_west2" from="A2" to="west2" name="Market Street" priority="2">
        <lane id="A2_west2_0" index="0" speed="13.89" length="192.80" shape="192.80,384.80 0.00,384.80"/>
        <lane id="A2_west2_1" index="1" speed="13.89" length="192.80" shape="192.80,381.60 0.00,381.60"/>
    </edge>
    <edge id="A3_A2" from="A3" to="A2" name="Avenue A" priority="1">
        <lane id="A3_A2_0" index="0" speed="11.11" length="159.20" shape="198.40,552.80 198.40,393.60"/>
    </edge>
    <edge id="A3_B3" from="A3" to="B3" name="Hill Street" priority="1">
        <lane id="A3_B3_0" index="0" speed="11.11" length="205.60" shape="207.20,558.40 412.80,558.40"/>
    </edge>
    <edge id="A3_northA" from="A3" to="northA" name="Avenue A" priority="1">
        <lane id="A3_northA_0" index="0" speed="11.11" length="172.80" shape="201.60,567.20 201.60,740.00"/>
    </edge>
    <edge id="A3_west3" from="A3" to="west3" name="Hill Street" priority="1">
        <lane id="A3_west3_0" index="0" speed="11.11" length="192.80" shape="192.80,561.60 0.00,561.60"/>
    </edge>
    <edge id="B1_A1" from="B1" to="A1" name="Canal Street" priority="1">
        <lane id="B1_A1_0" index="0" speed="11.11" length="205.60" shape="412.80,181.60 207.20,181.60"/>
    </edge>
    <edge id="B1_B2" from="B1" to="B2" name="Avenue B" priority="1">
        <lane id="B1_B2_0" index="0" speed="11.11" length="179.20" shape="421.60,187.20 421.60,366.40"/>
    </edge>
    <edge id="B1_C1" from="B1" to="C1" name="Canal Street" priority="1">
        <lane id="B1_C1_0" index="0" speed="11.11" length="245.60" shape="427.20,178.40 672.80,178.40"/>
    </edge>
    <edge id="B1_southB" from="B1" to="southB" name="Avenue B" priority="1">
        <lane id="B1_southB_0" index="0" speed="11.11" length="172.80" shape="418.40,172.80 418.40,0.00"/>
    </edge>
    <edge id="B2_A2" from="B2" to="B2_A2.split" name="Market Street" priority="2" shape="420.00,383.20 270.00,383.20">
        <lane id="B2_A2_0" index="0" speed="13.89" length="138.80" shape="412.80,388.00 274.00,388.00"/>
        <lane id="B2_A2_1" index="1" speed="13.89" length="138.80" shape="412.80,384.80 274.00,384.80"/>
    </edge>
    <edge id="B2_A2.bay" from="B2_A2.split" to="A2" name="Market Street" priority="2">
        <lane id="B2_A2.bay_0" index="0" speed="13.89" length="58.80" shape="266.00,388.00 207.20,388.00"/>
        <lane id="B2_A2.bay_1" index="1" speed="13.89" length="58.80" shape="266.00,384.80 207.20,384.80"/>
        <lane id="B2_A2.bay_2" index="2" speed="13.89" length="58.80" shape="266.00,381.60 207.20,381.60"/>
    </edge>
    <edge id="B2_B1" from="B2" to="B1" name="Avenue B" priority="1">
        <lane id="B2_B1_0" index="0" speed="11.11" length="179.20" shape="418.40,366.40 418.40,187.20"/>
    </edge>
    <edge id="B2_B3" from="B2" to="B3" name="Avenue B" priority="1">
        <lane id="B2_B3_0" index="0" speed="11.11" length="159.20" shape="421.60,393.60 421.60,552.80"/>
    </edge>
    <edge id="B2_C2" from="B2" to="B2_C2.split" name="Market Street" priority="2" shape="420.00,376.80 610.00,376.80">
        <lane id="B2_C2_0" index="0" speed="13.89" length="178.80" shape="427.20,372.00 606.00,372.00"/>
        <lane id="B2_C2_1" index="1" speed="13.89" length="178.80" shape="427.20,375.20 606.00,375.20"/>
    </edge>
    <edge id="B2_C2.bay" from="B2_C2.split" to="C2" name="Market Street" priority="2">
        <lane id="B2_C2.bay_0" index="0" speed="13.89" length="58.80" shape="614.00,372.00 672.80,372.00"/>
        <lane id="B2_C2.bay_1" index="1" speed="13.89" length="58.80" shape="614.00,375.20 672.80,375.20"/>
        <lane id="B2_C2.bay_2" index="2" speed="13.89" length="58.80" shape="614.00,378.40 672.80,378.40"/>
    </edge>
    <edge id="B3_A3" from="B3" to="A3" name="Hill Street" priority="1">
        <lane id="B3_A3_0" index="0" speed="11.11" length="205.60" shape="412.80,561.60 207.20,561.60"/>
    </edge>
    <edge id="B3_B2" from="B3" to="B2" name="Avenue B" priority="1">
        <lane id="B3_B2_0" index="0" speed="11.11" length="159.20" shape="418.40,552.80 418.40,393.60"/>
    </edge>
    <edge id="B3_C3" from="B3" to="C3" name="Hill Street" priority="1">
        <lane id="B3_C3_0" index="0" speed="11.11" length="245.60" shape="427.20,558.40 672.80,558.40"/>
    </edge>
    <edge id="B3_northB" from="B3" to="northB" name="Avenue B" priority="1">
        <lane id="B3_northB_0" index="0" speed="11.11" length="172.80" shape="421.60,567.20 421.60,740.00"/>
    </edge>
    <edge id="C1_B1" from="C1" to="B1" name="Canal Street" priority="1">
        <lane id="C1_B1_0" index="0" speed="11.11" length="245.60" shape="672.80,181.60 427.20,181.60"/>
    </edge>
    <edge id="C1_C2" from="C1" to="C2" name="Avenue C" priority="1">
        <lane id="C1_C2_0" index="0" speed="11.11" length="179.20" shape="681.60,187.20 681.60,366.40"/>
    </edge>
    <edge id="C1_east1" from="C1" to="east1" name="Canal Street" priority="1">
        <lane id="C1_east1_0" index="0" speed="11.11" length="192.80" shape="687.20,178.40 880.00,178.40"/>
    </edge>
    <edge id="C1_southC" from="C1" to="southC" name="Avenue C" priority="1">
        <lane id="C1_southC_0" index="0" speed="11.11" length="172.80" shape="678.40,172.80 678.40,0.00"/>
    </edge>
    <edge id="C2_B2" from="C2" to="C2_B2.split" name="Market Street" priority="2" shape="680.00,383.20 490.00,383.20">
        <lane id="C2_B2_0" index="0" speed="13.89" length="178.80" shape="672.80,388.00 494.00,388.00"/>
        <lane id="C2_B2_1" index="1" speed="13.89" length="178.80" shape="672.80,384.80 494.00,384.80"/>
    </edge>
    <edge id="C2_B2.bay" from="C2_B2.split" to="B2" name="Market Street" priority="2">
        <lane id="C2_B2.bay_0" index="0" speed="13.89" length="58.80" shape="486.00,388.00 427.20,388.00"/>
        <lane id="C2_B2.bay_1" index="1" speed="13.89" length="58.80" shape="486.00,384.80 427.20,384.80"/>
        <lane id="C2_B2.bay_2" index="2" speed="13.89" length="58.80" shape="486.00,381.60 427.20,381.60"/>
    </edge>
    <edge id="C2_C1" from="C2" to="C1" name="Avenue C" priority="1">
        <lane id="C2_C1_0" index="0" speed="11.11" length="179.20" shape="678.40,366.40 678.40,187.20"/>
    </edge>
    <edge id="C2_C3" from="C2" to="C3" name="Avenue C" priority="1">
        <lane id="C2_C3_0" index="0" speed="11.11" length="159.20" shape="681.60,393.60 681.60,552.80"/>
    </edge>
    <edge id="C2_east2" from="C2" to="east2" name="Market Street" priority="2">
        <lane id="C2_east2_0" index="0" speed="13.89" length="192.80" shape="687.20,375.20 880.00,375.20"/>
        <lane id="C2_east2_1" index="1" speed="13.89" length="192.80" shape="687.20,378.40 880.00,378.40"/>
    </edge>
    <edge id="C3_B3" from="C3" to="B3" name="Hill Street" priority="1">
        <lane id="C3_B3_0" index="0" speed="11.11" length="245.60" shape="672.80,561.60 427.20,561.60"/>
    </edge>
    <edge id="C3_C2" from="C3" to="C2" name="Avenue C" priority="1">
        <lane id="C3_C2_0" index="0" speed="11.11" length="159.20" shape="678.40,552.80 678.40,393.60"/>
    </edge>
    <edge id="C3_east3" from="C3" to="east3" name="Hill Street" priority="1">
        <lane id="C3_east3_0" index="0" speed="11.11" length="192.80" shape="687.20,558.40 880.00,558.40"/>
    </edge>
    <edge id="C3_northC" from="C3" to="northC" name="Avenue C" priority="1">
        <lane id="C3_northC_0" index="0" speed="11.11" length="172.80" shape="681.60,567.20 681.60,740.00"/>
    </edge>
    <edge id="east1_C1" from="east1" to="C1" name="Canal Street" priority="1">
        <lane id="east1_C1_0" index="0" speed="11.11" length="192.80" shape="880.00,181.60 687.20,181.60"/>
    </edge>
    <edge id="east2_C2" from="east2" to="east2_C2.split" name="Market Street" priority="2" shape="880.00,383.20 750.00,383.20">
        <lane id="east2_C2_0" index="0" speed="13.89" length="126.00" shape="880.00,388.00 754.00,388.00"/>
        <lane id="east2_C2_1" index="1" speed="13.89" length="126.00" shape="880.00,384.80 754.00,384.80"/>
    </edge>
    <edge id="east2_C2.bay" from="east2_C2.split" to="C2" name="Market Street" priority="2">
        <lane id="east2_C2.bay_0" index="0" speed="13.89" length="58.80" shape="746.00,388.00 687.20,388.00"/>
        <lane id="east2_C2.bay_1" index="1" speed="13.89" length="58.80" shape="746.00,384.80 687.20,384.80"/>
        <lane id="east2_C2.bay_2" index="2" speed="13.89" length="58.80" shape="746.00,381.60 687.20,381.60"/>
    </edge>
    <edge id="east3_C3" from="east3" to="C3" name="Hill Street" priority="1">
        <lane id="east3_C3_0" index="0" speed="11.11" length="192.80" shape="880.00,561.60 687.20,561.60"/>
    </edge>
    <edge id="northA_A3" from="northA" to="A3" name="Avenue A" priority="1">
        <lane id="northA_A3_0" index="0" speed="11.11" length="172.80" shape="198.40,740.00 198.40,567.20"/>
    </edge>
    <edge id="northB_B3" from="northB" to="B3" name="Avenue B" priority="1">
        <lane id="northB_B3_0" index="0" speed="11.11" length="172.80" shape="418.40,740.00 418.40,567.20"/>
    </edge>
    <edge id="northC_C3" from="northC" to="C3" name="Avenue C" priority="1">
        <lane id="northC_C3_0" index="0" speed="11.11" length="172.80" shape="678.40,740.00 678.40,567.20"/>
    </edge>
    <edge id="southA_A1" from="southA" to="A1" name="Avenue A" priority="1">
        <lane id="southA_A1_0" index="0" speed="11.11" length="172.80" shape="201.60,0.00 201.60,172.80"/>
    </edge>
    <edge id="southB_B1" from="southB" to="B1" name="Avenue B" priority="1">
        <lane id="southB_B1_0" index="0" speed="11.11" length="172.80" shape="421.60,0.00 421.60,172.80"/>
    </edge>
    <edge id="southC_C1" from="southC" to="C1" name="Avenue C" priority="1">
        <lane id="southC_C1_0" index="0" speed="11.11" length="172.80" shape="681.60,0.00 681.60,172.80"/>
    </edge>
    <edge id="west1_A1" from="west1" to="A1" name="Canal Street" priority="1">
        <lane id="west1_A1_0" index="0" speed="11.11" length="192.80" shape="0.00,178.40 192.80,178.40"/>
    </edge>
    <edge id="west2_A2" from="west2" to="west2_A2.split" name="Market Street" priority="2" shape="0.00,376.80 130.00,376.80">
        <lane id="west2_A2_0" index="0" speed="13.89" length="126.00" shape="0.00,372.00 126.00,372.00"/>
        <lane id="west2_A2_1" index="1" speed="13.89" length="126.00" shape="0.00,375.20 126.00,375.20"/>
    </edge>
    <edge id="west2_A2.bay" from="west2_A2.split" to="A2" name="Market Street" priority="2">
        <lane id="west2_A2.bay_0" index="0" speed="13.89" length="58.80" shape="134.00,372.00 192.80,372.00"/>
        <lane id="west2_A2.bay_1" index="1" speed="13.89" length="58.80" shape="134.00,375.20 192.80,375.20"/>
        <lane id="west2_A2.bay_2" index="2" speed="13.89" length="58.80" shape="134.00,378.40 192.80,378.40"/>
    </edge>
    <edge id="west3_A3" from="west3" to="A3" name="Hill Street" priority="1">
        <lane id="west3_A3_0" index="0" speed="11.11" length="192.80" shape="0.00,558.40 192.80,558.40"/>
    </edge>

    <tlLogic id="A1" type="static" programID="0" offset="0">
        <phase duration="41" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
        <phase duration="41" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="A2" type="static" programID="0" offset="0">
        <phase duration="35" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyygrrryyyg"/>
        <phase duration="9"  state="rrrrrrGrrrrrrG"/>
        <phase duration="3"  state="rrrrrryrrrrrry"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
        <phase duration="35" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="A3" type="static" programID="0" offset="0">
        <phase duration="41" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
        <phase duration="41" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="B1" type="static" programID="0" offset="0">
        <phase duration="41" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
        <phase duration="41" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="B2" type="static" programID="0" offset="0">
        <phase duration="35" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyygrrryyyg"/>
        <phase duration="9"  state="rrrrrrGrrrrrrG"/>
        <phase duration="3"  state="rrrrrryrrrrrry"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
        <phase duration="35" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="B3" type="static" programID="0" offset="0">
        <phase duration="41" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
        <phase duration="41" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="C1" type="static" programID="0" offset="0">
        <phase duration="41" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
        <phase duration="41" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="C2" type="static" programID="0" offset="0">
        <phase duration="35" state="rrrGGGgrrrGGGg"/>
        <phase duration="3"  state="rrryyygrrryyyg"/>
        <phase duration="9"  state="rrrrrrGrrrrrrG"/>
        <phase duration="3"  state="rrrrrryrrrrrry"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
        <phase duration="35" state="GGgrrrrGGgrrrr"/>
        <phase duration="3"  state="yyyrrrryyyrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="C3" type="static" programID="0" offset="0">
        <phase duration="41" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
        <phase duration="41" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
        <phase duration="1"  state="rrrrrrrrrrrr"/>
    </tlLogic>

    <junction id="A1" type="traffic_light" x="200.00" y="180.00" incLanes="A2_A1_0 B1_A1_0 southA_A1_0 west1_A1_0" intLanes=":A1_0_0 :A1_1_0 :A1_12_0 :A1_3_0 :A1_4_0 :A1_13_0 :A1_6_0 :A1_7_0 :A1_14_0 :A1_9_0 :A1_10_0 :A1_15_0" shape="196.80,187.20 203.20,187.20 203.64,184.98 204.20,184.20 204.98,183.64 205.98,183.31 207.20,183.20 207.20,176.80 204.98,176.36 204.20,175.80 203.64,175.02 203.31,174.02 203.20,172.80 196.80,172.80 196.36,175.02 195.80,175.80 195.02,176.36 194.02,176.69 192.80,176.80 192.80,183.20 195.02,183.64 195.80,184.20 196.36,184.98 196.69,185.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100111100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="A2" type="traffic_light" x="200.00" y="380.00" incLanes="A3_A2_0 B2_A2.bay_0 B2_A2.bay_1 B2_A2.bay_2 A1_A2_0 west2_A2.bay_0 west2_A2.bay_1 west2_A2.bay_2" intLanes=":A2_0_0 :A2_1_0 :A2_14_0 :A2_3_0 :A2_4_0 :A2_4_1 :A2_15_0 :A2_7_0 :A2_8_0 :A2_16_0 :A2_10_0 :A2_11_0 :A2_11_1 :A2_17_0" shape="196.80,393.60 203.20,393.60 203.64,391.38 204.20,390.60 204.98,390.04 205.98,389.71 207.20,389.60 207.20,370.40 204.98,369.96 204.20,369.40 203.64,368.62 203.31,367.62 203.20,366.40 196.80,366.40 196.36,368.62 195.80,369.40 195.02,369.96 194.02,370.29 192.80,370.40 192.80,386.40 195.02,387.20 195.80,388.20 196.36,389.60 196.69,391.40">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11101101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110110" foes="11100001110110" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="A2_B2.split" type="priority" x="350.00" y="380.00" incLanes="A2_B2_0 A2_B2_1" intLanes=":A2_B2.split_0_0 :A2_B2.split_0_1 :A2_B2.split_0_2" shape="354.00,380.00 354.00,370.40 346.00,370.40 346.00,376.80 349.03,377.63 350.97,379.17 352.21,379.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="A3" type="traffic_light" x="200.00" y="560.00" incLanes="northA_A3_0 B3_A3_0 A2_A3_0 west3_A3_0" intLanes=":A3_0_0 :A3_1_0 :A3_12_0 :A3_3_0 :A3_4_0 :A3_13_0 :A3_6_0 :A3_7_0 :A3_14_0 :A3_9_0 :A3_10_0 :A3_15_0" shape="196.80,567.20 203.20,567.20 203.64,564.98 204.20,564.20 204.98,563.64 205.98,563.31 207.20,563.20 207.20,556.80 204.98,556.36 204.20,555.80 203.64,555.02 203.31,554.02 203.20,552.80 196.80,552.80 196.36,555.02 195.80,555.80 195.02,556.36 194.02,556.69 192.80,556.80 192.80,563.20 195.02,563.64 195.80,564.20 196.36,564.98 196.69,565.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100011100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="B1" type="traffic_light" x="420.00" y="180.00" incLanes="B2_B1_0 C1_B1_0 southB_B1_0 A1_B1_0" intLanes=":B1_0_0 :B1_1_0 :B1_12_0 :B1_3_0 :B1_4_0 :B1_13_0 :B1_6_0 :B1_7_0 :B1_14_0 :B1_9_0 :B1_10_0 :B1_15_0" shape="416.80,187.20 423.20,187.20 423.64,184.98 424.20,184.20 424.98,183.64 425.98,183.31 427.20,183.20 427.20,176.80 424.98,176.36 424.20,175.80 423.64,175.02 423.31,174.02 423.20,172.80 416.80,172.80 416.36,175.02 415.80,175.80 415.02,176.36 414.02,176.69 412.80,176.80 412.80,183.20 415.02,183.64 415.80,184.20 416.36,184.98 416.69,185.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100111100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="B2" type="traffic_light" x="420.00" y="380.00" incLanes="B3_B2_0 C2_B2.bay_0 C2_B2.bay_1 C2_B2.bay_2 B1_B2_0 A2_B2.bay_0 A2_B2.bay_1 A2_B2.bay_2" intLanes=":B2_0_0 :B2_1_0 :B2_14_0 :B2_3_0 :B2_4_0 :B2_4_1 :B2_15_0 :B2_7_0 :B2_8_0 :B2_16_0 :B2_10_0 :B2_11_0 :B2_11_1 :B2_17_0" shape="416.80,393.60 423.20,393.60 423.64,391.38 424.20,390.60 424.98,390.04 425.98,389.71 427.20,389.60 427.20,370.40 424.98,369.96 424.20,369.40 423.64,368.62 423.31,367.62 423.20,366.40 416.80,366.40 416.36,368.62 415.80,369.40 415.02,369.96 414.02,370.29 412.80,370.40 412.80,389.60 415.02,390.04 415.80,390.60 416.36,391.38 416.69,392.38">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="B2_A2.split" type="priority" x="270.00" y="380.00" incLanes="B2_A2_0 B2_A2_1" intLanes=":B2_A2.split_0_0 :B2_A2.split_0_1 :B2_A2.split_0_2" shape="274.00,389.60 274.00,383.20 270.97,382.37 269.03,380.83 267.79,380.24 266.00,380.00 266.00,389.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="B2_C2.split" type="priority" x="610.00" y="380.00" incLanes="B2_C2_0 B2_C2_1" intLanes=":B2_C2.split_0_0 :B2_C2.split_0_1 :B2_C2.split_0_2" shape="614.00,380.00 614.00,370.40 606.00,370.40 606.00,376.80 609.03,377.63 610.97,379.17 612.21,379.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="B3" type="traffic_light" x="420.00" y="560.00" incLanes="northB_B3_0 C3_B3_0 B2_B3_0 A3_B3_0" intLanes=":B3_0_0 :B3_1_0 :B3_12_0 :B3_3_0 :B3_4_0 :B3_13_0 :B3_6_0 :B3_7_0 :B3_14_0 :B3_9_0 :B3_10_0 :B3_15_0" shape="416.80,567.20 423.20,567.20 423.64,564.98 424.20,564.20 424.98,563.64 425.98,563.31 427.20,563.20 427.20,556.80 424.98,556.36 424.20,555.80 423.64,555.02 423.31,554.02 423.20,552.80 416.80,552.80 416.36,555.02 415.80,555.80 415.02,556.36 414.02,556.69 412.80,556.80 412.80,563.20 415.02,563.64 415.80,564.20 416.36,564.98 416.69,565.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100011100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="C1" type="traffic_light" x="680.00" y="180.00" incLanes="C2_C1_0 east1_C1_0 southC_C1_0 B1_C1_0" intLanes=":C1_0_0 :C1_1_0 :C1_12_0 :C1_3_0 :C1_4_0 :C1_13_0 :C1_6_0 :C1_7_0 :C1_14_0 :C1_9_0 :C1_10_0 :C1_15_0" shape="676.80,187.20 683.20,187.20 683.64,184.98 684.20,184.20 684.98,183.64 685.98,183.31 687.20,183.20 687.20,176.80 684.98,176.36 684.20,175.80 683.64,175.02 683.31,174.02 683.20,172.80 676.80,172.80 676.36,175.02 675.80,175.80 675.02,176.36 674.02,176.69 672.80,176.80 672.80,183.20 675.02,183.64 675.80,184.20 676.36,184.98 676.69,185.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100111100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="C2" type="traffic_light" x="680.00" y="380.00" incLanes="C3_C2_0 east2_C2.bay_0 east2_C2.bay_1 east2_C2.bay_2 C1_C2_0 B2_C2.bay_0 B2_C2.bay_1 B2_C2.bay_2" intLanes=":C2_0_0 :C2_1_0 :C2_14_0 :C2_3_0 :C2_4_0 :C2_4_1 :C2_15_0 :C2_7_0 :C2_8_0 :C2_16_0 :C2_10_0 :C2_11_0 :C2_11_1 :C2_17_0" shape="676.80,393.60 683.20,393.60 683.64,391.38 684.20,390.60 684.98,390.04 685.98,389.71 687.20,389.60 687.20,373.60 684.98,372.80 684.20,371.80 683.64,370.40 683.31,368.60 683.20,366.40 676.80,366.40 676.36,368.62 675.80,369.40 675.02,369.96 674.02,370.29 672.80,370.40 672.80,389.60 675.02,390.04 675.80,390.60 676.36,391.38 676.69,392.38">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11101101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110110" foes="11100001110110" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="C2_B2.split" type="priority" x="490.00" y="380.00" incLanes="C2_B2_0 C2_B2_1" intLanes=":C2_B2.split_0_0 :C2_B2.split_0_1 :C2_B2.split_0_2" shape="494.00,389.60 494.00,383.20 490.97,382.37 489.03,380.83 487.79,380.24 486.00,380.00 486.00,389.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="C3" type="traffic_light" x="680.00" y="560.00" incLanes="northC_C3_0 east3_C3_0 C2_C3_0 B3_C3_0" intLanes=":C3_0_0 :C3_1_0 :C3_12_0 :C3_3_0 :C3_4_0 :C3_13_0 :C3_6_0 :C3_7_0 :C3_14_0 :C3_9_0 :C3_10_0 :C3_15_0" shape="676.80,567.20 683.20,567.20 683.64,564.98 684.20,564.20 684.98,563.64 685.98,563.31 687.20,563.20 687.20,556.80 684.98,556.36 684.20,555.80 683.64,555.02 683.31,554.02 683.20,552.80 676.80,552.80 676.36,555.02 675.80,555.80 675.02,556.36 674.02,556.69 672.80,556.80 672.80,563.20 675.02,563.64 675.80,564.20 676.36,564.98 676.69,565.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100011100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100111" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="east1" type="dead_end" x="880.00" y="180.00" incLanes="C1_east1_0" intLanes="" shape="880.00,180.00 880.00,176.80 880.00,180.00"/>
    <junction id="east2" type="dead_end" x="880.00" y="380.00" incLanes="C2_east2_0 C2_east2_1" intLanes="" shape="880.00,383.20 880.00,373.60 880.00,380.00"/>
    <junction id="east2_C2.split" type="priority" x="750.00" y="380.00" incLanes="east2_C2_0 east2_C2_1" intLanes=":east2_C2.split_0_0 :east2_C2.split_0_1 :east2_C2.split_0_2" shape="754.00,389.60 754.00,383.20 750.97,382.37 749.03,380.83 747.79,380.24 746.00,380.00 746.00,389.60">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="east3" type="dead_end" x="880.00" y="560.00" incLanes="C3_east3_0" intLanes="" shape="880.00,560.00 880.00,556.80 880.00,560.00"/>
    <junction id="northA" type="dead_end" x="200.00" y="740.00" incLanes="A3_northA_0" intLanes="" shape="200.00,740.00 203.20,740.00 200.00,740.00"/>
    <junction id="northB" type="dead_end" x="420.00" y="740.00" incLanes="B3_northB_0" intLanes="" shape="420.00,740.00 423.20,740.00 420.00,740.00"/>
    <junction id="northC" type="dead_end" x="680.00" y="740.00" incLanes="C3_northC_0" intLanes="" shape="680.00,740.00 683.20,740.00 680.00,740.00"/>
    <junction id="southA" type="dead_end" x="200.00" y="0.00" incLanes="A1_southA_0" intLanes="" shape="200.00,0.00 196.80,0.00 200.00,0.00"/>
    <junction id="southB" type="dead_end" x="420.00" y="0.00" incLanes="B1_southB_0" intLanes="" shape="420.00,0.00 416.80,0.00 420.00,0.00"/>
    <junction id="southC" type="dead_end" x="680.00" y="0.00" incLanes="C1_southC_0" intLanes="" shape="680.00,0.00 676.80,0.00 680.00,0.00"/>
    <junction id="west1" type="dead_end" x="0.00" y="180.00" incLanes="A1_west1_0" intLanes="" shape="0.00,180.00 0.00,183.20 0.00,180.00"/>
    <junction id="west2" type="dead_end" x="0.00" y="380.00" incLanes="A2_west2_0 A2_west2_1" intLanes="" shape="0.00,376.80 0.00,386.40 0.00,380.00"/>
    <junction id="west2_A2.split" type="priority" x="130.00" y="380.00" incLanes="west2_A2_0 west2_A2_1" intLanes=":west2_A2.split_0_0 :west2_A2.split_0_1 :west2_A2.split_0_2" shape="134.00,380.00 134.00,370.40 126.00,370.40 126.00,376.80 129.03,377.63 130.97,379.17 132.21,379.76">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="west3" type="dead_end" x="0.00" y="560.00" incLanes="A3_west3_0" intLanes="" shape="0.00,560.00 0.00,563.20 0.00,560.00"/>

    <junction id=":A1_12_0" type="internal" x="199.04" y="183.20" incLanes=":A1_2_0 southA_A1_0" intLanes=":A1_4_0 :A1_5_0 :A1_6_0 :A1_7_0 :A1_10_0 :A1_11_0"/>
    <junction id=":A1_13_0" type="internal" x="203.20" y="180.96" incLanes=":A1_5_0 west1_A1_0" intLanes=":A1_1_0 :A1_2_0 :A1_7_0 :A1_8_0 :A1_9_0 :A1_10_0"/>
    <junction id=":A1_14_0" type="internal" x="200.96" y="176.80" incLanes=":A1_8_0 A2_A1_0" intLanes=":A1_0_0 :A1_1_0 :A1_4_0 :A1_5_0 :A1_10_0 :A1_11_0"/>
    <junction id=":A1_15_0" type="internal" x="196.80" y="179.04" incLanes=":A1_11_0 B1_A1_0" intLanes=":A1_1_0 :A1_2_0 :A1_3_0 :A1_4_0 :A1_7_0 :A1_8_0"/>
    <junction id=":A2_14_0" type="internal" x="199.08" y="385.09" incLanes=":A2_2_0 A1_A2_0" intLanes=":A2_4_0 :A2_4_1 :A2_6_0 :A2_7_0 :A2_8_0 :A2_11_0 :A2_11_1 :A2_13_0"/>
    <junction id=":A2_15_0" type="internal" x="200.72" y="377.92" incLanes=":A2_6_0 west2_A2.bay_0 west2_A2.bay_1" intLanes=":A2_1_0 :A2_2_0 :A2_8_0 :A2_9_0 :A2_10_0 :A2_11_0 :A2_11_1"/>
    <junction id=":A2_16_0" type="internal" x="200.92" y="373.41" incLanes=":A2_9_0 A3_A2_0" intLanes=":A2_0_0 :A2_1_0 :A2_4_0 :A2_4_1 :A2_6_0 :A2_11_0 :A2_11_1 :A2_13_0"/>
    <junction id=":A2_17_0" type="internal" x="196.65" y="379.35" incLanes=":A2_13_0 B2_A2.bay_0 B2_A2.bay_1" intLanes=":A2_1_0 :A2_2_0 :A2_3_0 :A2_4_0 :A2_4_1 :A2_8_0 :A2_9_0"/>
    <junction id=":A3_12_0" type="internal" x="199.04" y="563.20" incLanes=":A3_2_0 A2_A3_0" intLanes=":A3_4_0 :A3_5_0 :A3_6_0 :A3_7_0 :A3_10_0 :A3_11_0"/>
    <junction id=":A3_13_0" type="internal" x="203.20" y="560.96" incLanes=":A3_5_0 west3_A3_0" intLanes=":A3_1_0 :A3_2_0 :A3_7_0 :A3_8_0 :A3_9_0 :A3_10_0"/>
    <junction id=":A3_14_0" type="internal" x="200.96" y="556.80" incLanes=":A3_8_0 northA_A3_0" intLanes=":A3_0_0 :A3_1_0 :A3_4_0 :A3_5_0 :A3_10_0 :A3_11_0"/>
    <junction id=":A3_15_0" type="internal" x="196.80" y="559.04" incLanes=":A3_11_0 B3_A3_0" intLanes=":A3_1_0 :A3_2_0 :A3_3_0 :A3_4_0 :A3_7_0 :A3_8_0"/>
    <junction id=":B1_12_0" type="internal" x="419.04" y="183.20" incLanes=":B1_2_0 southB_B1_0" intLanes=":B1_4_0 :B1_5_0 :B1_6_0 :B1_7_0 :B1_10_0 :B1_11_0"/>
    <junction id=":B1_13_0" type="internal" x="423.20" y="180.96" incLanes=":B1_5_0 A1_B1_0" intLanes=":B1_1_0 :B1_2_0 :B1_7_0 :B1_8_0 :B1_9_0 :B1_10_0"/>
    <junction id=":B1_14_0" type="internal" x="420.96" y="176.80" incLanes=":B1_8_0 B2_B1_0" intLanes=":B1_0_0 :B1_1_0 :B1_4_0 :B1_5_0 :B1_10_0 :B1_11_0"/>
    <junction id=":B1_15_0" type="internal" x="416.80" y="179.04" incLanes=":B1_11_0 C1_B1_0" intLanes=":B1_1_0 :B1_2_0 :B1_3_0 :B1_4_0 :B1_7_0 :B1_8_0"/>
    <junction id=":B2_14_0" type="internal" x="420.00" y="385.31" incLanes=":B2_2_0 B1_B2_0" intLanes=":B2_4_0 :B2_4_1 :B2_6_0 :B2_7_0 :B2_8_0 :B2_11_0 :B2_11_1 :B2_13_0"/>
    <junction id=":B2_15_0" type="internal" x="420.72" y="377.92" incLanes=":B2_6_0 A2_B2.bay_0 A2_B2.bay_1" intLanes=":B2_1_0 :B2_2_0 :B2_8_0 :B2_9_0 :B2_10_0 :B2_11_0 :B2_11_1"/>
    <junction id=":B2_16_0" type="internal" x="420.00" y="374.69" incLanes=":B2_9_0 B3_B2_0" intLanes=":B2_0_0 :B2_1_0 :B2_4_0 :B2_4_1 :B2_6_0 :B2_11_0 :B2_11_1 :B2_13_0"/>
    <junction id=":B2_17_0" type="internal" x="419.28" y="382.08" incLanes=":B2_13_0 C2_B2.bay_0 C2_B2.bay_1" intLanes=":B2_1_0 :B2_2_0 :B2_3_0 :B2_4_0 :B2_4_1 :B2_8_0 :B2_9_0"/>
    <junction id=":B3_12_0" type="internal" x="419.04" y="563.20" incLanes=":B3_2_0 B2_B3_0" intLanes=":B3_4_0 :B3_5_0 :B3_6_0 :B3_7_0 :B3_10_0 :B3_11_0"/>
    <junction id=":B3_13_0" type="internal" x="423.20" y="560.96" incLanes=":B3_5_0 A3_B3_0" intLanes=":B3_1_0 :B3_2_0 :B3_7_0 :B3_8_0 :B3_9_0 :B3_10_0"/>
    <junction id=":B3_14_0" type="internal" x="420.96" y="556.80" incLanes=":B3_8_0 northB_B3_0" intLanes=":B3_0_0 :B3_1_0 :B3_4_0 :B3_5_0 :B3_10_0 :B3_11_0"/>
    <junction id=":B3_15_0" type="internal" x="416.80" y="559.04" incLanes=":B3_11_0 C3_B3_0" intLanes=":B3_1_0 :B3_2_0 :B3_3_0 :B3_4_0 :B3_7_0 :B3_8_0"/>
    <junction id=":C1_12_0" type="internal" x="679.04" y="183.20" incLanes=":C1_2_0 southC_C1_0" intLanes=":C1_4_0 :C1_5_0 :C1_6_0 :C1_7_0 :C1_10_0 :C1_11_0"/>
    <junction id=":C1_13_0" type="internal" x="683.20" y="180.96" incLanes=":C1_5_0 B1_C1_0" intLanes=":C1_1_0 :C1_2_0 :C1_7_0 :C1_8_0 :C1_9_0 :C1_10_0"/>
    <junction id=":C1_14_0" type="internal" x="680.96" y="176.80" incLanes=":C1_8_0 C2_C1_0" intLanes=":C1_0_0 :C1_1_0 :C1_4_0 :C1_5_0 :C1_10_0 :C1_11_0"/>
    <junction id=":C1_15_0" type="internal" x="676.80" y="179.04" incLanes=":C1_11_0 east1_C1_0" intLanes=":C1_1_0 :C1_2_0 :C1_3_0 :C1_4_0 :C1_7_0 :C1_8_0"/>
    <junction id=":C2_14_0" type="internal" x="679.08" y="386.59" incLanes=":C2_2_0 C1_C2_0" intLanes=":C2_4_0 :C2_4_1 :C2_6_0 :C2_7_0 :C2_8_0 :C2_11_0 :C2_11_1 :C2_13_0"/>
    <junction id=":C2_15_0" type="internal" x="683.35" y="380.65" incLanes=":C2_6_0 B2_C2.bay_0 B2_C2.bay_1" intLanes=":C2_1_0 :C2_2_0 :C2_8_0 :C2_9_0 :C2_10_0 :C2_11_0 :C2_11_1"/>
    <junction id=":C2_16_0" type="internal" x="680.92" y="374.91" incLanes=":C2_9_0 C3_C2_0" intLanes=":C2_0_0 :C2_1_0 :C2_4_0 :C2_4_1 :C2_6_0 :C2_11_0 :C2_11_1 :C2_13_0"/>
    <junction id=":C2_17_0" type="internal" x="679.28" y="382.08" incLanes=":C2_13_0 east2_C2.bay_0 east2_C2.bay_1" intLanes=":C2_1_0 :C2_2_0 :C2_3_0 :C2_4_0 :C2_4_1 :C2_8_0 :C2_9_0"/>
    <junction id=":C3_12_0" type="internal" x="679.04" y="563.20" incLanes=":C3_2_0 C2_C3_0" intLanes=":C3_4_0 :C3_5_0 :C3_6_0 :C3_7_0 :C3_10_0 :C3_11_0"/>
    <junction id=":C3_13_0" type="internal" x="683.20" y="560.96" incLanes=":C3_5_0 B3_C3_0" intLanes=":C3_1_0 :C3_2_0 :C3_7_0 :C3_8_0 :C3_9_0 :C3_10_0"/>
    <junction id=":C3_14_0" type="internal" x="680.96" y="556.80" incLanes=":C3_8_0 northC_C3_0" intLanes=":C3_0_0 :C3_1_0 :C3_4_0 :C3_5_0 :C3_10_0 :C3_11_0"/>
    <junction id=":C3_15_0" type="internal" x="676.80" y="559.04" incLanes=":C3_11_0 east3_C3_0" intLanes=":C3_1_0 :C3_2_0 :C3_3_0 :C3_4_0 :C3_7_0 :C3_8_0"/>

    <connection from="A1_A2" to="A2_B2" fromLane="0" toLane="0" via=":A2_7_0" tl="A2" linkIndex="7" dir="r" state="o"/>
    <connection from="A1_A2" to="A2_A3" fromLane="0" toLane="0" via=":A2_8_0" tl="A2" linkIndex="8" dir="s" state="o"/>
    <connection from="A1_A2" to="A2_west2" fromLane="0" toLane="1" via=":A2_9_0" tl="A2" linkIndex="9" dir="l" state="o"/>
    <connection from="A1_B1" to="B1_southB" fromLane="0" toLane="0" via=":B1_9_0" tl="B1" linkIndex="9" dir="r" state="o"/>
    <connection from="A1_B1" to="B1_C1" fromLane="0" toLane="0" via=":B1_10_0" tl="B1" linkIndex="10" dir="s" state="o"/>
    <connection from="A1_B1" to="B1_B2" fromLane="0" toLane="0" via=":B1_11_0" tl="B1" linkIndex="11" dir="l" state="o"/>
    <connection from="A2_A1" to="A1_west1" fromLane="0" toLane="0" via=":A1_0_0" tl="A1" linkIndex="0" dir="r" state="O"/>
    <connection from="A2_A1" to="A1_southA" fromLane="0" toLane="0" via=":A1_1_0" tl="A1" linkIndex="1" dir="s" state="O"/>
    <connection from="A2_A1" to="A1_B1" fromLane="0" toLane="0" via=":A1_2_0" tl="A1" linkIndex="2" dir="l" state="o"/>
    <connection from="A2_A3" to="A3_B3" fromLane="0" toLane="0" via=":A3_6_0" tl="A3" linkIndex="6" dir="r" state="O"/>
    <connection from="A2_A3" to="A3_northA" fromLane="0" toLane="0" via=":A3_7_0" tl="A3" linkIndex="7" dir="s" state="O"/>
    <connection from="A2_A3" to="A3_west3" fromLane="0" toLane="0" via=":A3_8_0" tl="A3" linkIndex="8" dir="l" state="o"/>
    <connection from="A2_B2" to="A2_B2.bay" fromLane="0" toLane="0" via=":A2_B2.split_0_0" dir="s" state="M"/>
    <connection from="A2_B2" to="A2_B2.bay" fromLane="1" toLane="1" via=":A2_B2.split_0_1" dir="s" state="M"/>
    <connection from="A2_B2" to="A2_B2.bay" fromLane="1" toLane="2" via=":A2_B2.split_0_2" dir="s" state="M"/>
    <connection from="A2_B2.bay" to="B2_B1" fromLane="0" toLane="0" via=":B2_10_0" tl="B2" linkIndex="10" dir="r" state="O"/>
    <connection from="A2_B2.bay" to="B2_C2" fromLane="0" toLane="0" via=":B2_11_0" tl="B2" linkIndex="11" dir="s" state="O"/>
    <connection from="A2_B2.bay" to="B2_C2" fromLane="1" toLane="1" via=":B2_11_1" tl="B2" linkIndex="12" dir="s" state="O"/>
    <connection from="A2_B2.bay" to="B2_B3" fromLane="2" toLane="0" via=":B2_13_0" tl="B2" linkIndex="13" dir="l" state="o"/>
    <connection from="A3_A2" to="A2_west2" fromLane="0" toLane="0" via=":A2_0_0" tl="A2" linkIndex="0" dir="r" state="o"/>
    <connection from="A3_A2" to="A2_A1" fromLane="0" toLane="0" via=":A2_1_0" tl="A2" linkIndex="1" dir="s" state="o"/>
    <connection from="A3_A2" to="A2_B2" fromLane="0" toLane="1" via=":A2_2_0" tl="A2" linkIndex="2" dir="l" state="o"/>
    <connection from="A3_B3" to="B3_B2" fromLane="0" toLane="0" via=":B3_9_0" tl="B3" linkIndex="9" dir="r" state="o"/>
    <connection from="A3_B3" to="B3_C3" fromLane="0" toLane="0" via=":B3_10_0" tl="B3" linkIndex="10" dir="s" state="o"/>
    <connection from="A3_B3" to="B3_northB" fromLane="0" toLane="0" via=":B3_11_0" tl="B3" linkIndex="11" dir="l" state="o"/>
    <connection from="B1_A1" to="A1_A2" fromLane="0" toLane="0" via=":A1_3_0" tl="A1" linkIndex="3" dir="r" state="o"/>
    <connection from="B1_A1" to="A1_west1" fromLane="0" toLane="0" via=":A1_4_0" tl="A1" linkIndex="4" dir="s" state="o"/>
    <connection from="B1_A1" to="A1_southA" fromLane="0" toLane="0" via=":A1_5_0" tl="A1" linkIndex="5" dir="l" state="o"/>
    <connection from="B1_B2" to="B2_C2" fromLane="0" toLane="0" via=":B2_7_0" tl="B2" linkIndex="7" dir="r" state="o"/>
    <connection from="B1_B2" to="B2_B3" fromLane="0" toLane="0" via=":B2_8_0" tl="B2" linkIndex="8" dir="s" state="o"/>
    <connection from="B1_B2" to="B2_A2" fromLane="0" toLane="1" via=":B2_9_0" tl="B2" linkIndex="9" dir="l" state="o"/>
    <connection from="B1_C1" to="C1_southC" fromLane="0" toLane="0" via=":C1_9_0" tl="C1" linkIndex="9" dir="r" state="o"/>
    <connection from="B1_C1" to="C1_east1" fromLane="0" toLane="0" via=":C1_10_0" tl="C1" linkIndex="10" dir="s" state="o"/>
    <connection from="B1_C1" to="C1_C2" fromLane="0" toLane="0" via=":C1_11_0" tl="C1" linkIndex="11" dir="l" state="o"/>
    <connection from="B2_A2" to="B2_A2.bay" fromLane="0" toLane="0" via=":B2_A2.split_0_0" dir="s" state="M"/>
    <connection from="B2_A2" to="B2_A2.bay" fromLane="1" toLane="1" via=":B2_A2.split_0_1" dir="s" state="M"/>
    <connection from="B2_A2" to="B2_A2.bay" fromLane="1" toLane="2" via=":B2_A2.split_0_2" dir="s" state="M"/>
    <connection from="B2_A2.bay" to="A2_A3" fromLane="0" toLane="0" via=":A2_3_0" tl="A2" linkIndex="3" dir="r" state="O"/>
    <connection from="B2_A2.bay" to="A2_west2" fromLane="0" toLane="0" via=":A2_4_0" tl="A2" linkIndex="4" dir="s" state="O"/>
    <connection from="B2_A2.bay" to="A2_west2" fromLane="1" toLane="1" via=":A2_4_1" tl="A2" linkIndex="5" dir="s" state="O"/>
    <connection from="B2_A2.bay" to="A2_A1" fromLane="2" toLane="0" via=":A2_6_0" tl="A2" linkIndex="6" dir="l" state="o"/>
    <connection from="B2_B1" to="B1_A1" fromLane="0" toLane="0" via=":B1_0_0" tl="B1" linkIndex="0" dir="r" state="O"/>
    <connection from="B2_B1" to="B1_southB" fromLane="0" toLane="0" via=":B1_1_0" tl="B1" linkIndex="1" dir="s" state="O"/>
    <connection from="B2_B1" to="B1_C1" fromLane="0" toLane="0" via=":B1_2_0" tl="B1" linkIndex="2" dir="l" state="o"/>
    <connection from="B2_B3" to="B3_C3" fromLane="0" toLane="0" via=":B3_6_0" tl="B3" linkIndex="6" dir="r" state="O"/>
    <connection from="B2_B3" to="B3_northB" fromLane="0" toLane="0" via=":B3_7_0" tl="B3" linkIndex="7" dir="s" state="O"/>
    <connection from="B2_B3" to="B3_A3" fromLane="0" toLane="0" via=":B3_8_0" tl="B3" linkIndex="8" dir="l" state="o"/>
    <connection from="B2_C2" to="B2_C2.bay" fromLane="0" toLane="0" via=":B2_C2.split_0_0" dir="s" state="M"/>
    <connection from="B2_C2" to="B2_C2.bay" fromLane="1" toLane="1" via=":B2_C2.split_0_1" dir="s" state="M"/>
    <connection from="B2_C2" to="B2_C2.bay" fromLane="1" toLane="2" via=":B2_C2.split_0_2" dir="s" state="M"/>
    <connection from="B2_C2.bay" to="C2_C1" fromLane="0" toLane="0" via=":C2_10_0" tl="C2" linkIndex="10" dir="r" state="O"/>
    <connection from="B2_C2.bay" to="C2_east2" fromLane="0" toLane="0" via=":C2_11_0" tl="C2" linkIndex="11" dir="s" state="O"/>
    <connection from="B2_C2.bay" to="C2_east2" fromLane="1" toLane="1" via=":C2_11_1" tl="C2" linkIndex="12" dir="s" state="O"/>
    <connection from="B2_C2.bay" to="C2_C3" fromLane="2" toLane="0" via=":C2_13_0" tl="C2" linkIndex="13" dir="l" state="o"/>
    <connection from="B3_A3" to="A3_northA" fromLane="0" toLane="0" via=":A3_3_0" tl="A3" linkIndex="3" dir="r" state="o"/>
    <connection from="B3_A3" to="A3_west3" fromLane="0" toLane="0" via=":A3_4_0" tl="A3" linkIndex="4" dir="s" state="o"/>
    <connection from="B3_A3" to="A3_A2" fromLane="0" toLane="0" via=":A3_5_0" tl="A3" linkIndex="5" dir="l" state="o"/>
    <connection from="B3_B2" to="B2_A2" fromLane="0" toLane="0" via=":B2_0_0" tl="B2" linkIndex="0" dir="r" state="o"/>
    <connection from="B3_B2" to="B2_B1" fromLane="0" toLane="0" via=":B2_1_0" tl="B2" linkIndex="1" dir="s" state="o"/>
    <connection from="B3_B2" to="B2_C2" fromLane="0" toLane="1" via=":B2_2_0" tl="B2" linkIndex="2" dir="l" state="o"/>
    <connection from="B3_C3" to="C3_C2" fromLane="0" toLane="0" via=":C3_9_0" tl="C3" linkIndex="9" dir="r" state="o"/>
    <connection from="B3_C3" to="C3_east3" fromLane="0" toLane="0" via=":C3_10_0" tl="C3" linkIndex="10" dir="s" state="o"/>
    <connection from="B3_C3" to="C3_northC" fromLane="0" toLane="0" via=":C3_11_0" tl="C3" linkIndex="11" dir="l" state="o"/>
    <connection from="C1_B1" to="B1_B2" fromLane="0" toLane="0" via=":B1_3_0" tl="B1" linkIndex="3" dir="r" state="o"/>
    <connection from="C1_B1" to="B1_A1" fromLane="0" toLane="0" via=":B1_4_0" tl="B1" linkIndex="4" dir="s" state="o"/>
    <connection from="C1_B1" to="B1_southB" fromLane="0" toLane="0" via=":B1_5_0" tl="B1" linkIndex="5" dir="l" state="o"/>
    <connection from="C1_C2" to="C2_east2" fromLane="0" toLane="0" via=":C2_7_0" tl="C2" linkIndex="7" dir="r" state="o"/>
    <connection from="C1_C2" to="C2_C3" fromLane="0" toLane="0" via=":C2_8_0" tl="C2" linkIndex="8" dir="s" state="o"/>
    <connection from="C1_C2" to="C2_B2" fromLane="0" toLane="1" via=":C2_9_0" tl="C2" linkIndex="9" dir="l" state="o"/>
    <connection from="C2_B2" to="C2_B2.bay" fromLane="0" toLane="0" via=":C2_B2.split_0_0" dir="s" state="M"/>
    <connection from="C2_B2" to="C2_B2.bay" fromLane="1" toLane="1" via=":C2_B2.split_0_1" dir="s" state="M"/>
    <connection from="C2_B2" to="C2_B2.bay" fromLane="1" toLane="2" via=":C2_B2.split_0_2" dir="s" state="M"/>
    <connection from="C2_B2.bay" to="B2_B3" fromLane="0" toLane="0" via=":B2_3_0" tl="B2" linkIndex="3" dir="r" state="O"/>
    <connection from="C2_B2.bay" to="B2_A2" fromLane="0" toLane="0" via=":B2_4_0" tl="B2" linkIndex="4" dir="s" state="O"/>
    <connection from="C2_B2.bay" to="B2_A2" fromLane="1" toLane="1" via=":B2_4_1" tl="B2" linkIndex="5" dir="s" state="O"/>
    <connection from="C2_B2.bay" to="B2_B1" fromLane="2" toLane="0" via=":B2_6_0" tl="B2" linkIndex="6" dir="l" state="o"/>
    <connection from="C2_C1" to="C1_B1" fromLane="0" toLane="0" via=":C1_0_0" tl="C1" linkIndex="0" dir="r" state="O"/>
    <connection from="C2_C1" to="C1_southC" fromLane="0" toLane="0" via=":C1_1_0" tl="C1" linkIndex="1" dir="s" state="O"/>
    <connection from="C2_C1" to="C1_east1" fromLane="0" toLane="0" via=":C1_2_0" tl="C1" linkIndex="2" dir="l" state="o"/>
    <connection from="C2_C3" to="C3_east3" fromLane="0" toLane="0" via=":C3_6_0" tl="C3" linkIndex="6" dir="r" state="O"/>
    <connection from="C2_C3" to="C3_northC" fromLane="0" toLane="0" via=":C3_7_0" tl="C3" linkIndex="7" dir="s" state="O"/>
    <connection from="C2_C3" to="C3_B3" fromLane="0" toLane="0" via=":C3_8_0" tl="C3" linkIndex="8" dir="l" state="o"/>
    <connection from="C3_B3" to="B3_northB" fromLane="0" toLane="0" via=":B3_3_0" tl="B3" linkIndex="3" dir="r" state="o"/>
    <connection from="C3_B3" to="B3_A3" fromLane="0" toLane="0" via=":B3_4_0" tl="B3" linkIndex="4" dir="s" state="o"/>
    <connection from="C3_B3" to="B3_B2" fromLane="0" toLane="0" via=":B3_5_0" tl="B3" linkIndex="5" dir="l" state="o"/>
    <connection from="C3_C2" to="C2_B2" fromLane="0" toLane="0" via=":C2_0_0" tl="C2" linkIndex="0" dir="r" state="o"/>
    <connection from="C3_C2" to="C2_C1" fromLane="0" toLane="0" via=":C2_1_0" tl="C2" linkIndex="1" dir="s" state="o"/>
    <connection from="C3_C2" to="C2_east2" fromLane="0" toLane="1" via=":C2_2_0" tl="C2" linkIndex="2" dir="l" state="o"/>
    <connection from="east1_C1" to="C1_C2" fromLane="0" toLane="0" via=":C1_3_0" tl="C1" linkIndex="3" dir="r" state="o"/>
    <connection from="east1_C1" to="C1_B1" fromLane="0" toLane="0" via=":C1_4_0" tl="C1" linkIndex="4" dir="s" state="o"/>
    <connection from="east1_C1" to="C1_southC" fromLane="0" toLane="0" via=":C1_5_0" tl="C1" linkIndex="5" dir="l" state="o"/>
    <connection from="east2_C2" to="east2_C2.bay" fromLane="0" toLane="0" via=":east2_C2.split_0_0" dir="s" state="M"/>
    <connection from="east2_C2" to="east2_C2.bay" fromLane="1" toLane="1" via=":east2_C2.split_0_1" dir="s" state="M"/>
    <connection from="east2_C2" to="east2_C2.bay" fromLane="1" toLane="2" via=":east2_C2.split_0_2" dir="s" state="M"/>
    <connection from="east2_C2.bay" to="C2_C3" fromLane="0" toLane="0" via=":C2_3_0" tl="C2" linkIndex="3" dir="r" state="O"/>
    <connection from="east2_C2.bay" to="C2_B2" fromLane="0" toLane="0" via=":C2_4_0" tl="C2" linkIndex="4" dir="s" state="O"/>
    <connection from="east2_C2.bay" to="C2_B2" fromLane="1" toLane="1" via=":C2_4_1" tl="C2" linkIndex="5" dir="s" state="O"/>
    <connection from="east2_C2.bay" to="C2_C1" fromLane="2" toLane="0" via=":C2_6_0" tl="C2" linkIndex="6" dir="l" state="o"/>
    <connection from="east3_C3" to="C3_northC" fromLane="0" toLane="0" via=":C3_3_0" tl="C3" linkIndex="3" dir="r" state="o"/>
    <connection from="east3_C3" to="C3_B3" fromLane="0" toLane="0" via=":C3_4_0" tl="C3" linkIndex="4" dir="s" state="o"/>
    <connection from="east3_C3" to="C3_C2" fromLane="0" toLane="0" via=":C3_5_0" tl="C3" linkIndex="5" dir="l" state="o"/>
    <connection from="northA_A3" to="A3_west3" fromLane="0" toLane="0" via=":A3_0_0" tl="A3" linkIndex="0" dir="r" state="O"/>
    <connection from="northA_A3" to="A3_A2" fromLane="0" toLane="0" via=":A3_1_0" tl="A3" linkIndex="1" dir="s" state="O"/>
    <connection from="northA_A3" to="A3_B3" fromLane="0" toLane="0" via=":A3_2_0" tl="A3" linkIndex="2" dir="l" state="o"/>
    <connection from="northB_B3" to="B3_A3" fromLane="0" toLane="0" via=":B3_0_0" tl="B3" linkIndex="0" dir="r" state="O"/>
    <connection from="northB_B3" to="B3_B2" fromLane="0" toLane="0" via=":B3_1_0" tl="B3" linkIndex="1" dir="s" state="O"/>
    <connection from="northB_B3" to="B3_C3" fromLane="0" toLane="0" via=":B3_2_0" tl="B3" linkIndex="2" dir="l" state="o"/>
    <connection from="northC_C3" to="C3_B3" fromLane="0" toLane="0" via=":C3_0_0" tl="C3" linkIndex="0" dir="r" state="O"/>
    <connection from="northC_C3" to="C3_C2" fromLane="0" toLane="0" via=":C3_1_0" tl="C3" linkIndex="1" dir="s" state="O"/>
    <connection from="northC_C3" to="C3_east3" fromLane="0" toLane="0" via=":C3_2_0" tl="C3" linkIndex="2" dir="l" state="o"/>
    <connection from="southA_A1" to="A1_B1" fromLane="0" toLane="0" via=":A1_6_0" tl="A1" linkIndex="6" dir="r" state="O"/>
    <connection from="southA_A1" to="A1_A2" fromLane="0" toLane="0" via=":A1_7_0" tl="A1" linkIndex="7" dir="s" state="O"/>
    <connection from="southA_A1" to="A1_west1" fromLane="0" toLane="0" via=":A1_8_0" tl="A1" linkIndex="8" dir="l" state="o"/>
    <connection from="southB_B1" to="B1_C1" fromLane="0" toLane="0" via=":B1_6_0" tl="B1" linkIndex="6" dir="r" state="O"/>
    <connection from="southB_B1" to="B1_B2" fromLane="0" toLane="0" via=":B1_7_0" tl="B1" linkIndex="7" dir="s" state="O"/>
    <connection from="southB_B1" to="B1_A1" fromLane="0" toLane="0" via=":B1_8_0" tl="B1" linkIndex="8" dir="l" state="o"/>
    <connection from="southC_C1" to="C1_east1" fromLane="0" toLane="0" via=":C1_6_0" tl="C1" linkIndex="6" dir="r" state="O"/>
    <connection from="southC_C1" to="C1_C2" fromLane="0" toLane="0" via=":C1_7_0" tl="C1" linkIndex="7" dir="s" state="O"/>
    <connection from="southC_C1" to="C1_B1" fromLane="0" toLane="0" via=":C1_8_0" tl="C1" linkIndex="8" dir="l" state="o"/>
    <connection from="west1_A1" to="A1_southA" fromLane="0" toLane="0" via=":A1_9_0" tl="A1" linkIndex="9" dir="r" state="o"/>
    <connection from="west1_A1" to="A1_B1" fromLane="0" toLane="0" via=":A1_10_0" tl="A1" linkIndex="10" dir="s" state="o"/>
    <connection from="west1_A1" to="A1_A2" fromLane="0" toLane="0" via=":A1_11_0" tl="A1" linkIndex="11" dir="l" state="o"/>
    <connection from="west2_A2" to="west2_A2.bay" fromLane="0" toLane="0" via=":west2_A2.split_0_0" dir="s" state="M"/>
    <connection from="west2_A2" to="west2_A2.bay" fromLane="1" toLane="1" via=":west2_A2.split_0_1" dir="s" state="M"/>
    <connection from="west2_A2" to="west2_A2.bay" fromLane="1" toLane="2" via=":west2_A2.split_0_2" dir="s" state="M"/>
    <connection from="west2_A2.bay" to="A2_A1" fromLane="0" toLane="0" via=":A2_10_0" tl="A2" linkIndex="10" dir="r" state="O"/>
    <connection from="west2_A2.bay" to="A2_B2" fromLane="0" toLane="0" via=":A2_11_0" tl="A2" linkIndex="11" dir="s" state="O"/>
    <connection from="west2_A2.bay" to="A2_B2" fromLane="1" toLane="1" via=":A2_11_1" tl="A2" linkIndex="12" dir="s" state="O"/>
    <connection from="west2_A2.bay" to="A2_A3" fromLane="2" toLane="0" via=":A2_13_0" tl="A2" linkIndex="13" dir="l" state="o"/>
    <connection from="west3_A3" to="A3_A2" fromLane="0" toLane="0" via=":A3_9_0" tl="A3" linkIndex="9" dir="r" state="o"/>
    <connection from="west3_A3" to="A3_B3" fromLane="0" toLane="0" via=":A3_10_0" tl="A3" linkIndex="10" dir="s" state="o"/>
    <connection from="west3_A3" to="A3_northA" fromLane="0" toLane="0" via=":A3_11_0" tl="A3" linkIndex="11" dir="l" state="o"/>

    <connection from=":A1_0" to="A1_west1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A1_1" to="A1_southA" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A1_2" to="A1_B1" fromLane="0" toLane="0" via=":A1_12_0" dir="l" state="m"/>
    <connection from=":A1_12" to="A1_B1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A1_3" to="A1_A2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A1_4" to="A1_west1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A1_5" to="A1_southA" fromLane="0" toLane="0" via=":A1_13_0" dir="l" state="m"/>
    <connection from=":A1_13" to="A1_southA" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A1_6" to="A1_B1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A1_7" to="A1_A2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A1_8" to="A1_west1" fromLane="0" toLane="0" via=":A1_14_0" dir="l" state="m"/>
    <connection from=":A1_14" to="A1_west1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A1_9" to="A1_southA" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A1_10" to="A1_B1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A1_11" to="A1_A2" fromLane="0" toLane="0" via=":A1_15_0" dir="l" state="m"/>
    <connection from=":A1_15" to="A1_A2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A2_0" to="A2_west2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A2_1" to="A2_A1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_2" to="A2_B2" fromLane="0" toLane="1" via=":A2_14_0" dir="l" state="m"/>
    <connection from=":A2_14" to="A2_B2" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A2_3" to="A2_A3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A2_4" to="A2_west2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_4" to="A2_west2" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A2_6" to="A2_A1" fromLane="0" toLane="0" via=":A2_15_0" dir="l" state="m"/>
    <connection from=":A2_15" to="A2_A1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A2_7" to="A2_B2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A2_8" to="A2_A3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_9" to="A2_west2" fromLane="0" toLane="1" via=":A2_16_0" dir="l" state="m"/>
    <connection from=":A2_16" to="A2_west2" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A2_10" to="A2_A1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A2_11" to="A2_B2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_11" to="A2_B2" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A2_13" to="A2_A3" fromLane="0" toLane="0" via=":A2_17_0" dir="l" state="m"/>
    <connection from=":A2_17" to="A2_A3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A2_B2.split_0" to="A2_B2.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A2_B2.split_0" to="A2_B2.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A2_B2.split_0" to="A2_B2.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":A3_0" to="A3_west3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A3_1" to="A3_A2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A3_2" to="A3_B3" fromLane="0" toLane="0" via=":A3_12_0" dir="l" state="m"/>
    <connection from=":A3_12" to="A3_B3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A3_3" to="A3_northA" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A3_4" to="A3_west3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A3_5" to="A3_A2" fromLane="0" toLane="0" via=":A3_13_0" dir="l" state="m"/>
    <connection from=":A3_13" to="A3_A2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A3_6" to="A3_B3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A3_7" to="A3_northA" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A3_8" to="A3_west3" fromLane="0" toLane="0" via=":A3_14_0" dir="l" state="m"/>
    <connection from=":A3_14" to="A3_west3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A3_9" to="A3_A2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A3_10" to="A3_B3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A3_11" to="A3_northA" fromLane="0" toLane="0" via=":A3_15_0" dir="l" state="m"/>
    <connection from=":A3_15" to="A3_northA" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B1_0" to="B1_A1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B1_1" to="B1_southB" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B1_2" to="B1_C1" fromLane="0" toLane="0" via=":B1_12_0" dir="l" state="m"/>
    <connection from=":B1_12" to="B1_C1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B1_3" to="B1_B2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B1_4" to="B1_A1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B1_5" to="B1_southB" fromLane="0" toLane="0" via=":B1_13_0" dir="l" state="m"/>
    <connection from=":B1_13" to="B1_southB" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B1_6" to="B1_C1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B1_7" to="B1_B2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B1_8" to="B1_A1" fromLane="0" toLane="0" via=":B1_14_0" dir="l" state="m"/>
    <connection from=":B1_14" to="B1_A1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B1_9" to="B1_southB" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B1_10" to="B1_C1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B1_11" to="B1_B2" fromLane="0" toLane="0" via=":B1_15_0" dir="l" state="m"/>
    <connection from=":B1_15" to="B1_B2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B2_0" to="B2_A2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B2_1" to="B2_B1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_2" to="B2_C2" fromLane="0" toLane="1" via=":B2_14_0" dir="l" state="m"/>
    <connection from=":B2_14" to="B2_C2" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B2_3" to="B2_B3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B2_4" to="B2_A2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_4" to="B2_A2" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B2_6" to="B2_B1" fromLane="0" toLane="0" via=":B2_15_0" dir="l" state="m"/>
    <connection from=":B2_15" to="B2_B1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B2_7" to="B2_C2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B2_8" to="B2_B3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_9" to="B2_A2" fromLane="0" toLane="1" via=":B2_16_0" dir="l" state="m"/>
    <connection from=":B2_16" to="B2_A2" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B2_10" to="B2_B1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B2_11" to="B2_C2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_11" to="B2_C2" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B2_13" to="B2_B3" fromLane="0" toLane="0" via=":B2_17_0" dir="l" state="m"/>
    <connection from=":B2_17" to="B2_B3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B2_A2.split_0" to="B2_A2.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_A2.split_0" to="B2_A2.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B2_A2.split_0" to="B2_A2.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B2_C2.split_0" to="B2_C2.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B2_C2.split_0" to="B2_C2.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B2_C2.split_0" to="B2_C2.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B3_0" to="B3_A3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B3_1" to="B3_B2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B3_2" to="B3_C3" fromLane="0" toLane="0" via=":B3_12_0" dir="l" state="m"/>
    <connection from=":B3_12" to="B3_C3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B3_3" to="B3_northB" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B3_4" to="B3_A3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B3_5" to="B3_B2" fromLane="0" toLane="0" via=":B3_13_0" dir="l" state="m"/>
    <connection from=":B3_13" to="B3_B2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B3_6" to="B3_C3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B3_7" to="B3_northB" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B3_8" to="B3_A3" fromLane="0" toLane="0" via=":B3_14_0" dir="l" state="m"/>
    <connection from=":B3_14" to="B3_A3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B3_9" to="B3_B2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B3_10" to="B3_C3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B3_11" to="B3_northB" fromLane="0" toLane="0" via=":B3_15_0" dir="l" state="m"/>
    <connection from=":B3_15" to="B3_northB" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C1_0" to="C1_B1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C1_1" to="C1_southC" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C1_2" to="C1_east1" fromLane="0" toLane="0" via=":C1_12_0" dir="l" state="m"/>
    <connection from=":C1_12" to="C1_east1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C1_3" to="C1_C2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C1_4" to="C1_B1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C1_5" to="C1_southC" fromLane="0" toLane="0" via=":C1_13_0" dir="l" state="m"/>
    <connection from=":C1_13" to="C1_southC" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C1_6" to="C1_east1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C1_7" to="C1_C2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C1_8" to="C1_B1" fromLane="0" toLane="0" via=":C1_14_0" dir="l" state="m"/>
    <connection from=":C1_14" to="C1_B1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C1_9" to="C1_southC" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C1_10" to="C1_east1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C1_11" to="C1_C2" fromLane="0" toLane="0" via=":C1_15_0" dir="l" state="m"/>
    <connection from=":C1_15" to="C1_C2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C2_0" to="C2_B2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C2_1" to="C2_C1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_2" to="C2_east2" fromLane="0" toLane="1" via=":C2_14_0" dir="l" state="m"/>
    <connection from=":C2_14" to="C2_east2" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C2_3" to="C2_C3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C2_4" to="C2_B2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_4" to="C2_B2" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C2_6" to="C2_C1" fromLane="0" toLane="0" via=":C2_15_0" dir="l" state="m"/>
    <connection from=":C2_15" to="C2_C1" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C2_7" to="C2_east2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C2_8" to="C2_C3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_9" to="C2_B2" fromLane="0" toLane="1" via=":C2_16_0" dir="l" state="m"/>
    <connection from=":C2_16" to="C2_B2" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C2_10" to="C2_C1" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C2_11" to="C2_east2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_11" to="C2_east2" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C2_13" to="C2_C3" fromLane="0" toLane="0" via=":C2_17_0" dir="l" state="m"/>
    <connection from=":C2_17" to="C2_C3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C2_B2.split_0" to="C2_B2.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C2_B2.split_0" to="C2_B2.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C2_B2.split_0" to="C2_B2.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C3_0" to="C3_B3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C3_1" to="C3_C2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C3_2" to="C3_east3" fromLane="0" toLane="0" via=":C3_12_0" dir="l" state="m"/>
    <connection from=":C3_12" to="C3_east3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C3_3" to="C3_northC" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C3_4" to="C3_B3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C3_5" to="C3_C2" fromLane="0" toLane="0" via=":C3_13_0" dir="l" state="m"/>
    <connection from=":C3_13" to="C3_C2" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C3_6" to="C3_east3" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C3_7" to="C3_northC" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C3_8" to="C3_B3" fromLane="0" toLane="0" via=":C3_14_0" dir="l" state="m"/>
    <connection from=":C3_14" to="C3_B3" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":C3_9" to="C3_C2" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C3_10" to="C3_east3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C3_11" to="C3_northC" fromLane="0" toLane="0" via=":C3_15_0" dir="l" state="m"/>
    <connection from=":C3_15" to="C3_northC" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":east2_C2.split_0" to="east2_C2.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":east2_C2.split_0" to="east2_C2.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":east2_C2.split_0" to="east2_C2.bay" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":west2_A2.split_0" to="west2_A2.bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":west2_A2.split_0" to="west2_A2.bay" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":west2_A2.split_0" to="west2_A2.bay" fromLane="2" toLane="2" dir="s" state="M"/>

</net>
